// A station that has stalled or been killed cannot unkey. This keeps a small process at hand that does it then.
import { fork, type ChildProcess } from 'node:child_process';
import { builtFile } from '../dsp/built-file.ts';
import type { RadioSettings } from './radio-settings.ts';
import type { LineFormat } from './serial-link.ts';

/** What that process is to do if the station vanishes, or lets its permit run out. */
export interface Will {
  settings: RadioSettings;
  /** The port of a key line that the station works itself. Null where the radio is keyed by command. */
  keyPort: { path: string; format: LineFormat } | null;
  isKeyed: boolean;
  /** On the monotonic clock. */
  permitUntilMs: number | null;
  /** Of a rigctld that the station started. */
  rigctldPid: number | null;
}

const RESTART_MS = 1000;

export class LastUnkey {
  private will: Will;
  private child = this.start();
  private restart: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(settings: RadioSettings) {
    this.will = { settings, keyPort: null, isKeyed: false, permitUntilMs: null, rigctldPid: null };
  }

  update(change: Partial<Will>): void {
    this.will = { ...this.will, ...change };
    this.child.send(this.will);
  }

  permitUntil(permitUntilMs: number): void {
    if (this.will.isKeyed) this.update({ permitUntilMs });
    else this.will.permitUntilMs = permitUntilMs;
  }

  /** If the radio could not be unkeyed, it goes on trying for a while. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.restart);
    if (this.child.connected) this.child.disconnect();
    this.child.unref();
  }

  private start(): ChildProcess {
    const child = fork(builtFile('last-unkey.js'), {
      detached: true,
      // When it is needed there is no page to tell, so its alarm goes to the terminal or the system's log.
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      execArgv: ['--max-semi-space-size=1'],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    });
    // Without it the station can still unkey by itself.
    child.on('error', () => {});
    child.on('exit', () => {
      if (this.isClosed) return;
      this.restart = setTimeout(() => {
        this.child = this.start();
        this.update({});
      }, RESTART_MS);
    });
    return child;
  }
}
