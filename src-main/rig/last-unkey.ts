// A radio that is keyed by command stays keyed if the station is killed. This keeps a small process at hand that
// outlives the station just long enough to unkey it.
import { fork } from 'node:child_process';
import { builtFile } from '../dsp/built-file.ts';
import type { RadioSettings } from './radio-settings.ts';

/** What that process is to do if the station vanishes. */
export interface Will {
  settings: RadioSettings;
  isKeyed: boolean;
  /** Of a rigctld that the station started. */
  rigctldPid: number | null;
}

export class LastUnkey {
  private will: Will;
  private readonly child = fork(builtFile('last-unkey.js'), {
    detached: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });

  constructor(settings: RadioSettings) {
    this.will = { settings, isKeyed: false, rigctldPid: null };
    // Without it the station can still unkey by itself.
    this.child.on('error', () => {});
  }

  update(change: Partial<Will>): void {
    this.will = { ...this.will, ...change };
    this.child.send(this.will);
  }

  /** If the radio could not be unkeyed, it goes on trying for a while. */
  close(): void {
    if (this.child.connected) this.child.disconnect();
    this.child.unref();
  }
}
