// Runs modems off the station's thread, which has the key to watch.
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../src-shared/errors.ts';
import { builtFile } from '../../dsp/built-file.ts';
import type { Modem, ModemCommand, ModemEvent, ModemOptions, OpenModem } from './modem.ts';

export type ToModem =
  | ModemCommand
  | { type: 'hear'; samples: Float32Array }
  | { type: 'open'; id: number; options: ModemOptions };

export interface ModemService {
  /** The one that was open is dropped. */
  open: OpenModem;
  close(): Promise<unknown>;
}

export class ModemThread implements ModemService {
  private worker: Worker | null = null;
  private current: { id: number; emit: (event: ModemEvent) => void } = { id: 0, emit: () => {} };

  open(options: ModemOptions, emit: (event: ModemEvent) => void): Modem {
    const worker = (this.worker ??= this.spawn());
    const id = this.current.id + 1;
    const post = (message: ToModem): void => {
      if (this.current.id === id) worker.postMessage(message, []);
    };
    this.current = { id, emit };
    post({ type: 'open', id, options });
    return { hear: (samples) => post({ type: 'hear', samples: samples.slice() }), command: post };
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private spawn(): Worker {
    const worker = new Worker(builtFile('modem-worker.js'));
    let cause = '';
    worker.on(
      'message',
      ({ id, event }: { id: number; event: ModemEvent }) => id === this.current.id && this.current.emit(event),
    );
    worker.on('error', (error) => (cause = `: ${messageOf(error)}`));
    worker.on('exit', () => {
      this.worker = null;
      this.current.emit({ type: 'down', error: `the modem's thread stopped${cause}` });
    });
    return worker;
  }
}
