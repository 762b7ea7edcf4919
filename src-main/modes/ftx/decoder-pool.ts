// Decoder threads. They start when first needed, and one that dies fails only its own job.
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../dsp/built-file.ts';
import type { DecodeJob, DecodeService } from './decode-job.ts';
import type { Decode } from './decoder/decoder.ts';

interface Task {
  job: DecodeJob;
  onDecode: ((decode: Decode) => void) | undefined;
  decodes: Decode[];
  resolve: (decodes: Decode[]) => void;
  reject: (error: Error) => void;
}

/** The decoder's garbage is small and short-lived; V8's default nursery would add 40 MB a thread. */
const YOUNG_GENERATION_MB = 4;

export class DecoderPool {
  private readonly size: number;
  private readonly onDeath: () => void;
  private readonly waiting: Task[] = [];
  private readonly workers = new Map<Worker, Task | null>();

  /** `onDeath` is told of a thread that dies, idle or not. */
  constructor(size: number, onDeath = (): void => {}) {
    this.size = size;
    this.onDeath = onDeath;
  }

  readonly decode: DecodeService = (job, onDecode) =>
    new Promise((resolve, reject) => {
      this.waiting.push({ job, onDecode, decodes: [], resolve, reject });
      this.dispatch();
    });

  /** Jobs that are not finished end with what they have found. */
  async close(): Promise<void> {
    const workers = [...this.workers.keys()];
    for (const task of [...this.waiting.splice(0), ...this.workers.values()]) task?.resolve(task.decodes);
    this.workers.clear();
    await Promise.all(workers.map((worker) => worker.terminate()));
  }

  private dispatch(): void {
    const idle = this.workers.entries().find(([, task]) => task === null)?.[0];
    if (this.waiting.length === 0 || (idle === undefined && this.workers.size >= this.size)) return;
    const worker = idle ?? this.spawn();
    const task = this.waiting.shift()!;
    this.workers.set(worker, task);
    // A copy of the slot alone: a view would take the whole recording across with it.
    const samples = task.job.samples.slice();
    worker.postMessage({ ...task.job, samples }, [samples.buffer]);
  }

  private spawn(): Worker {
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
    const worker = new Worker(builtFile('decoder-worker.js'), { resourceLimits });
    let cause: unknown;
    worker.on('message', (decode: Decode | null) => {
      const task = this.workers.get(worker);
      if (!task) return;
      if (decode === null) {
        this.workers.set(worker, null);
        task.resolve(task.decodes);
        this.dispatch();
      } else {
        task.decodes.push(decode);
        task.onDecode?.(decode);
      }
    });
    worker.on('error', (error) => (cause = error));
    worker.on('exit', () => {
      this.workers.get(worker)?.reject(new Error('The decoder thread stopped', { cause }));
      if (this.workers.delete(worker)) this.onDeath();
      this.dispatch();
    });
    return worker;
  }
}
