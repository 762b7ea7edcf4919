// Runs a modem or a receiver off the station's thread, which has the key to watch.
import { parentPort, Worker } from 'node:worker_threads';
import { messageOf } from '../../src-shared/errors.ts';
import { builtFile } from '../dsp/built-file.ts';

export interface Listener<Command> {
  hear(samples: Float32Array): void;
  command(command: Command): void;
}

export type OpenListener<Options, Command, Event> = (
  options: Options,
  emit: (event: Event) => void,
) => Listener<Command>;

export interface ListenerService<Options, Command, Event> {
  /** The one that was open is dropped. */
  open: OpenListener<Options, Command, Event>;
  close(): Promise<unknown>;
}

type Message<Options, Command> = { samples: Float32Array } | { command: Command } | { id: number; options: Options };

export class ListenerThread<Options, Command, Event> implements ListenerService<Options, Command, Event> {
  private readonly file: string;
  private readonly lastEvent: (cause: string) => Event;
  private worker: Worker | null = null;
  private current: { id: number; emit: (event: Event) => void } = { id: 0, emit: () => {} };

  /** `file` is the built entry, which calls `serveListeners`. `lastEvent` tells that the thread has stopped. */
  constructor(file: string, lastEvent: (cause: string) => Event) {
    this.file = file;
    this.lastEvent = lastEvent;
  }

  open(options: Options, emit: (event: Event) => void): Listener<Command> {
    const worker = (this.worker ??= this.spawn());
    const id = this.current.id + 1;
    const post = (message: Message<Options, Command>): void => {
      if (this.current.id === id) worker.postMessage(message, []);
    };
    this.current = { id, emit };
    post({ id, options });
    return { hear: (samples) => post({ samples: samples.slice() }), command: (command) => post({ command }) };
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private spawn(): Worker {
    const worker = new Worker(builtFile(this.file));
    let cause = '';
    worker.on(
      'message',
      ({ id, event }: { id: number; event: Event }) => id === this.current.id && this.current.emit(event),
    );
    worker.on('error', (error) => (cause = `: ${messageOf(error)}`));
    worker.on('exit', () => {
      this.worker = null;
      this.current.emit(this.lastEvent(`thread stopped${cause}`));
    });
    return worker;
  }
}

/** The thread's side. It runs one listener at a time, and tags its events with that one's number. */
export function serveListeners<Options, Command, Event>(open: OpenListener<Options, Command, Event>): void {
  let listener: Listener<Command> | undefined;
  parentPort?.on('message', (message: Message<Options, Command>) => {
    if ('samples' in message) listener?.hear(message.samples);
    else if ('command' in message) listener?.command(message.command);
    else listener = open(message.options, (event) => parentPort?.postMessage({ id: message.id, event }, []));
  });
}
