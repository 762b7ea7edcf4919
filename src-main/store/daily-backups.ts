// Backs the database up once a day, in a thread of its own.
import { Worker } from 'node:worker_threads';
import { DAY_MS } from '../../src-shared/time.ts';
import { builtFile } from '../dsp/built-file.ts';
import { dailyBackups } from './backups.ts';
import { explain } from './failures.ts';

/** Not at once, since the start has enough to do. */
const FIRST_MS = 120_000;
const AGAIN_MS = 3_600_000;

export class DailyBackups {
  private readonly dataDir: string;
  private readonly complain: (text: string) => void;
  private timer: NodeJS.Timeout;
  private worker: Worker | null = null;

  constructor(dataDir: string, complain: (text: string) => void, firstMs = FIRST_MS) {
    this.dataDir = dataDir;
    this.complain = (cause): void => complain(`Today's backup has failed: ${cause}`);
    this.timer = setTimeout(() => this.check(), firstMs);
  }

  /** One that is half made is left to end with the process. It has no name yet, and the next takes its place. */
  close(): void {
    clearTimeout(this.timer);
    this.worker
      ?.removeAllListeners('error')
      .on('error', () => {})
      .unref();
  }

  private check(): void {
    this.timer = setTimeout(() => this.check(), AGAIN_MS);
    try {
      if (
        this.worker !== null ||
        dailyBackups(this.dataDir).some(({ madeMs }) => Math.abs(Date.now() - madeMs) < DAY_MS)
      )
        return;
      this.worker = new Worker(builtFile('backup-worker.js'), { workerData: this.dataDir });
      this.worker.on('error', (error) => this.complain(explain(error))).on('exit', () => (this.worker = null));
    } catch (error) {
      this.complain(explain(error));
    }
  }
}
