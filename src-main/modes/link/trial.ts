// Two stations work each other through audio and the channel, in simulated time.
import { LINK_MODE_FACTS, IDENTITIES, type LinkMode, type OfdmExtension } from '../../../src-shared/link.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { openModem } from '../registry.ts';
import { Air, Timeline, type AirConditions } from './air.ts';
import type { LinkEvent, Modem, ModemOptions } from './modem.ts';

export interface TrialOptions extends AirConditions {
  mode: LinkMode;
  seed: number;
  ofdmExtension?: OfdmExtension;
  pactorLongPath?: boolean;
  /** Each station's sound card, from hearing a sample to being able to change its output. */
  leadMs?: number;
  /** The framing or speed that the called station is set to, if it is not the caller's. */
  answeringMode?: LinkMode;
  /** Its name, if that is not the one that is called. */
  answeringName?: string;
}

const STEP_SAMPLES = 60;
const DEFAULT_LEAD_MS = 50;
const STALLED_SECONDS = 600;

/** A modem with its radio, which is deaf while it transmits. */
export class Terminal {
  readonly modem: Modem;
  readonly timeline = new Timeline();
  readonly received: Uint8Array[] = [];
  upSeconds: number | null = null;
  acknowledged = { bytes: 0, seconds: 0 };
  repeats = 0;
  /** Undefined until the link is down. */
  error: string | null | undefined;
  onEvent: (event: LinkEvent) => void = () => {};
  private heardSamples = 0;

  constructor(options: ModemOptions) {
    this.modem = openModem(options, (event) => (event.type === 'burst' ? this.timeline.add(event) : this.note(event)));
  }

  hear(samples: Float32Array): void {
    const heard = samples.map((sample, index) => (this.timeline.isOn(this.heardSamples + index) ? 0 : sample));
    this.heardSamples += samples.length;
    this.modem.hear(heard);
  }

  private note(event: LinkEvent): void {
    const seconds = this.heardSamples / SAMPLE_RATE_HZ;
    if (event.type === 'up') this.upSeconds = seconds;
    else if (event.type === 'data') this.received.push(event.bytes);
    else if (event.type === 'down') this.error = event.error;
    else if (event.type === 'progress') {
      this.repeats = event.repeats;
      if (event.acknowledgedBytes > this.acknowledged.bytes)
        this.acknowledged = { bytes: event.acknowledgedBytes, seconds };
    }
    this.onEvent(event);
  }
}

export class Trial {
  readonly caller: Terminal;
  readonly called: Terminal;
  readonly out: Air;
  readonly back: Air;
  private readonly calledRate: number;

  constructor(options: TrialOptions) {
    const { mode, seed, ofdmExtension = 4, leadMs = DEFAULT_LEAD_MS, offsetHz = 0, clockPpm = 0 } = options;
    const { identity } = LINK_MODE_FACTS[mode];
    const [me, to] = [identity === IDENTITIES.call ? 'K1ABC' : '009990002', identity.practiceCoast];
    this.caller = new Terminal({ mode, me, to, leadMs, ofdmExtension, pactorLongPath: options.pactorLongPath });
    this.called = new Terminal({
      mode: options.answeringMode ?? mode,
      me: options.answeringName ?? to,
      to: null,
      leadMs,
      ofdmExtension: 4,
    });
    this.out = new Air(options, 2 * seed);
    this.back = new Air({ ...options, offsetHz: -offsetHz, clockPpm: -clockPpm }, 2 * seed + 1);
    this.calledRate = 1 + Math.round(clockPpm) / 1e6;
  }

  get seconds(): number {
    return this.caller.timeline.position / SAMPLE_RATE_HZ;
  }

  /** Lets a few milliseconds pass. Returns what the called station's receiver was given. */
  step(): Float32Array {
    const { caller, called } = this;
    const there = this.out.carry(caller.timeline.play(STEP_SAMPLES));
    const owed = Math.round(caller.timeline.position * this.calledRate) - called.timeline.position;
    caller.hear(this.back.carry(called.timeline.play(owed)));
    called.hear(there);
    return there;
  }
}

export interface TransferResult {
  intact: boolean;
  /** From link-up to the last acknowledgement. */
  seconds: number;
  /** Of what was acknowledged. */
  bitsPerSecond: number;
  repeats: number;
  error: string | null;
  received: Buffer;
}

/** The caller sends the bytes and ends the link. `onAir` is given both stations, as heard beside the called one. */
export function transfer(
  bytes: Uint8Array,
  options: TrialOptions,
  onAir?: (samples: Float32Array) => void,
): TransferResult {
  const trial = new Trial(options);
  const { caller, called } = trial;
  caller.onEvent = ({ type }): void => {
    if (type !== 'up') return;
    caller.modem.command({ type: 'write', bytes });
    caller.modem.command({ type: 'end' });
  };
  while (caller.error === undefined && trial.seconds < caller.acknowledged.seconds + STALLED_SECONDS) {
    const there = trial.step();
    onAir?.(there.map((sample, index) => sample + (trial.back.signal[index] ?? 0)));
  }
  const received = Buffer.concat(called.received);
  const seconds = Math.max(0, caller.acknowledged.seconds - (caller.upSeconds ?? Infinity));
  const isWhole = caller.upSeconds !== null && caller.acknowledged.bytes === bytes.length;
  return {
    intact: isWhole && received.equals(bytes),
    seconds,
    bitsPerSecond: seconds === 0 ? 0 : (8 * caller.acknowledged.bytes) / seconds,
    repeats: caller.repeats,
    error: called.error ?? (caller.error === undefined ? `no data got through for ${STALLED_SECONDS} s` : caller.error),
    received,
  };
}
