// Joins one modem to the radio: ties its count of samples to the clock, and hands its bursts to the transmit guard.
import { messageOf } from '../../../src-shared/errors.ts';
import { LINK_MODE_FACTS, type LinkMode } from '../../../src-shared/link.ts';
import { ownName, type Settings } from '../../../src-shared/settings.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { ModemService } from '../../modes/link/modem-thread.ts';
import type { Burst, LinkEvent, Modem, ModemEvent } from '../../modes/link/modem.ts';
import { LINK_REGISTRY } from '../../modes/registry.ts';
import type { Hardware } from '../hardware.ts';

const SAMPLES_PER_MS = SAMPLE_RATE_HZ / 1000;
/** For the messages between processes and threads, and the modem's own work. */
export const WORKING_MS = 20;
const KEY_LEAD_MS = 10;
/** A block that is this much later than its count says has lost audio before it; less is drift. */
const GAP_MS = 12;
const LONGEST_GAP_MS = 10_000;

/** Each answers all of its family's framings and speeds. */
const WATCHED_MODES: LinkMode[] = ['ofdm', 'pactor3', 'sitor-a'];

/** To call that station, or with null to wait for a call in the mode in use; or to wait for one in any mode. */
export type Task = { to: string | null } | { isMute: boolean };

export class ModemLine {
  /** Of its bursts. */
  mode: LinkMode;
  /** It has begun to transmit. */
  hasSpoken = false;
  readonly modem: Modem;
  private readonly hardware: Hardware;
  private readonly settings: () => Settings;
  private readonly onEvent: (event: LinkEvent) => void;
  private heardSamples = 0;
  /** The time of the modem's first sample, by the newest block. */
  private originMs: number | null = null;
  private lastBurst = { atSample: NaN, startMs: 0 };
  private isClosed = false;

  constructor(
    modems: ModemService,
    hardware: Hardware,
    settings: () => Settings,
    task: Task,
    onEvent: (event: LinkEvent) => void,
  ) {
    const { linkMode: mode, ofdmExtension, pactorEqualizer, pactorLongPath } = settings();
    const nameIn = (each: LinkMode): string => ownName(settings(), LINK_MODE_FACTS[each].identity);
    const names = WATCHED_MODES.map((each) => ({ mode: each, me: nameIn(each) })).filter((name) =>
      LINK_MODE_FACTS[name.mode].identity.isValid(name.me),
    );
    const role = 'to' in task ? task : { to: null, watch: { names, ...task } };
    const leadMs = hardware.audio.roundTripMs + WORKING_MS;
    this.hardware = hardware;
    this.settings = settings;
    this.onEvent = onEvent;
    this.mode = mode;
    this.modem = modems.open(
      { mode, me: nameIn(mode), ...role, leadMs, ofdmExtension, pactorEqualizer, pactorLongPath },
      (event) => this.handle(event),
    );
  }

  hear(samples: Float32Array, startMs: number): void {
    const lateMs = this.originMs === null ? 0 : startMs - this.originMs - this.heardSamples / SAMPLES_PER_MS;
    // The other station's cycle has gone on meanwhile.
    const lost = new Float32Array(lateMs > GAP_MS ? Math.round(SAMPLES_PER_MS * Math.min(lateMs, LONGEST_GAP_MS)) : 0);
    this.originMs = startMs - (this.heardSamples + lost.length) / SAMPLES_PER_MS;
    this.heardSamples += lost.length + samples.length;
    if (lost.length > 0) this.modem.hear(lost);
    this.modem.hear(samples);
  }

  /** Unkeys. */
  close(): void {
    this.isClosed = true;
    if (this.hardware.guard.current?.kind === 'link') this.hardware.guard.halt();
  }

  private handle(event: ModemEvent): void {
    if (this.isClosed) return;
    if (event.type === 'called') this.mode = event.mode;
    if (event.type === 'burst') this.send(event);
    else this.onEvent(event);
  }

  private send({ atSample, samples }: Burst): void {
    // One that is over already was made for audio that had piled up.
    if (atSample + samples.length < this.heardSamples) return;
    const { linkKeyTailMs } = this.settings();
    this.hasSpoken = true;
    if (atSample !== this.lastBurst.atSample)
      this.lastBurst = { atSample, startMs: this.originMs! + atSample / SAMPLES_PER_MS };
    try {
      this.hardware.guard.send({
        kind: 'link',
        text: LINK_MODE_FACTS[this.mode].title,
        samples,
        shiftHz: 0,
        startMs: this.lastBurst.startMs,
        keying: { leadMs: KEY_LEAD_MS, tailMs: linkKeyTailMs },
        ...LINK_REGISTRY[this.mode].band,
      });
    } catch (error) {
      this.onEvent({ type: 'down', error: messageOf(error) });
    }
  }
}
