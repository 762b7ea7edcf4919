// A radio on T-BUS. No reply is defined, so a frequency counts as confirmed once its bytes have left the port.
import { EventEmitter } from 'node:events';
import type { Confirmation } from '../../../src-shared/station-state.ts';
import type { Rig, Tuning } from '../rig.ts';
import type { SerialLink } from '../serial-link.ts';
import { tbusMessage, type DataWord } from './words.ts';

export function tuningMessages({ rxHz, txHz, mode }: Tuning, word: DataWord): Buffer {
  return Buffer.concat([
    tbusMessage('receiver', { type: 'tune', mode, dialHz: rxHz }, word),
    tbusMessage('transmitter', { type: 'tune', mode, dialHz: txHz }, word),
  ]);
}

export class TbusRig extends EventEmitter<{ change: [] }> implements Rig {
  tuning: Tuning | null = null;
  private readonly link: SerialLink;
  private readonly word: DataWord;
  private wanted: { tuning: Tuning; bytes: Buffer } | null = null;
  private queue: Promise<void> = Promise.resolve();

  constructor(link: SerialLink, word: DataWord) {
    super();
    this.link = link;
    this.word = word;
    link.on('change', () => this.resend());
  }

  get confirmation(): Confirmation {
    return this.tuning === null ? 'none' : 'sent';
  }

  get problem(): string | null {
    return this.link.problem;
  }

  tune(tuning: Tuning): void {
    this.wanted = { tuning, bytes: tuningMessages(tuning, this.word) };
    this.resend();
  }

  private resend(): void {
    this.tuning = null;
    this.emit('change');
    this.queue = this.queue.then(() => this.send());
  }

  private async send(): Promise<void> {
    const { wanted } = this;
    if (wanted === null || this.tuning !== null || this.link.problem !== null) return;
    try {
      await this.link.write(wanted.bytes);
    } catch {
      // The link reports the fault, and its return brings us here again.
      return;
    }
    if (wanted !== this.wanted || this.link.problem !== null) return;
    this.tuning = wanted.tuning;
    this.emit('change');
  }
}
