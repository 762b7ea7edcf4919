// A radio on T-BUS. No reply is defined, so a frequency counts as confirmed once its bytes have left the port.
import { EventEmitter } from 'node:events';
import type { Confirmation } from '../../../src-shared/station-state.ts';
import type { Rig, Tuning } from '../rig.ts';
import type { SerialLink } from '../serial-link.ts';
import { TABLE_ENTRIES, tbusMessage, type DataWord } from './words.ts';

/** `table` is what the receiver's scan table holds. */
export function tuningMessages({ rxHz, txHz, mode }: Tuning, word: DataWord, table: number[] = []): Buffer {
  const entry = mode === 'usb' ? table.indexOf(rxHz) : -1;
  return Buffer.concat([
    tbusMessage('receiver', entry < 0 ? { type: 'tune', mode, dialHz: rxHz } : { type: 'goToEntry', entry }, word),
    tbusMessage('transmitter', { type: 'tune', mode, dialHz: txHz }, word),
  ]);
}

export class TbusRig extends EventEmitter<{ change: [] }> implements Rig {
  tuning: Tuning | null = null;
  private readonly link: SerialLink;
  private readonly word: DataWord;
  private wanted: { tuning: Tuning; bytes: Buffer } | null = null;
  /** A radio that was out of reach may have lost it. */
  private table = { dialsHz: [] as number[], bytes: Buffer.alloc(0), isLoaded: true };
  private queue: Promise<void> = Promise.resolve();

  constructor(link: SerialLink, word: DataWord) {
    super();
    this.link = link;
    this.word = word;
    link.on('change', () => {
      this.table.isLoaded = false;
      this.resend();
    });
  }

  get confirmation(): Confirmation {
    return this.tuning === null ? 'none' : 'sent';
  }

  get problem(): string | null {
    return this.link.problem;
  }

  tune(tuning: Tuning): void {
    this.wanted = { tuning, bytes: tuningMessages(tuning, this.word, this.table.dialsHz) };
    this.resend();
  }

  loadScanTable(wantedHz: number[]): void {
    const dialsHz = wantedHz.slice(0, TABLE_ENTRIES);
    if (dialsHz.join() === this.table.dialsHz.join()) return;
    const entries = dialsHz.map((dialHz, entry) =>
      tbusMessage('receiver', { type: 'setEntry', entry, mode: 'usb', dialHz }, this.word),
    );
    const emptying = entries.length === 0 ? [] : [tbusMessage('receiver', { type: 'emptyTable' }, this.word)];
    this.table = { dialsHz, bytes: Buffer.concat([...emptying, ...entries]), isLoaded: false };
    if (this.wanted !== null) this.tune(this.wanted.tuning);
  }

  private resend(): void {
    this.tuning = null;
    this.emit('change');
    this.queue = this.queue.then(() => this.send());
  }

  private async send(): Promise<void> {
    const { wanted, table } = this;
    if (wanted === null || this.tuning !== null || this.link.problem !== null) return;
    try {
      await this.link.write(table.isLoaded ? wanted.bytes : Buffer.concat([table.bytes, wanted.bytes]));
      table.isLoaded = true;
    } catch {
      // The link reports the fault, and its return brings us here again.
      return;
    }
    if (wanted !== this.wanted || this.link.problem !== null) return;
    this.tuning = wanted.tuning;
    this.emit('change');
  }
}
