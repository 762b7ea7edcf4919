// Listens to other stations' links. It has no way to the transmitter.
import type { OverheardText } from '../../../src-shared/link.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import type { ModemService } from '../../modes/link/modem-thread.ts';
import type { LinkEvent, Modem, Overheard } from '../../modes/link/modem.ts';
import { gather } from '../../modes/link/passages.ts';

const KEPT_PASSAGES = 200;
/** A passage is closed at this length, so that a long file can be dropped bit by bit. */
const PASSAGE_BYTES = 2000;

export class LinkMonitor {
  private readonly modems: ModemService;
  private readonly onEvent: (event: LinkEvent) => void;
  private modem: Modem | null = null;
  private passages: Overheard[] = [];
  private startMs = 0;

  constructor(modems: ModemService, onEvent: (event: LinkEvent) => void) {
    this.modems = modems;
    this.onEvent = onEvent;
  }

  get isOn(): boolean {
    return this.modem !== null;
  }

  get texts(): OverheardText[] {
    return this.passages.map(({ seconds, kind, station, text }) => ({
      utcMs: this.startMs + 1000 * seconds,
      kind,
      station,
      text,
    }));
  }

  start({ linkMode: mode, ofdmExtension }: Settings, utcMs: number): void {
    [this.passages, this.startMs] = [[], utcMs];
    const modem = this.modems.open({ mode, me: '', to: null, leadMs: 0, ofdmExtension, isMonitor: true }, (event) => {
      if (this.modem !== modem || event.type === 'burst') return;
      if (event.type === 'overheard') this.add(event.overheard);
      this.onEvent(event);
    });
    this.modem = modem;
  }

  stop(): void {
    this.modem = null;
  }

  hear(samples: Float32Array): void {
    this.modem?.hear(samples);
  }

  private add(piece: Overheard): void {
    if ((this.passages.at(-1)?.bytes?.length ?? 0) > PASSAGE_BYTES) this.passages.push(piece);
    else gather(this.passages, piece);
    this.passages = this.passages.slice(-KEPT_PASSAGES);
  }
}
