// The one owner of the transmitter. It decides before it keys, watches while it is keyed, and unkeys on every way out.
import { EventEmitter } from 'node:events';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { StationState } from '../../src-shared/station-state.ts';
import type { AudioPort } from '../audio/audio-port.ts';
import { monotonicMs } from '../dsp/monotonic.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import type { Radio } from '../rig/radio.ts';
import type { Changing } from '../rig/rig.ts';
import { KeyLine } from './key-line.ts';
import { frequencyRefusal } from './transmit-rules.ts';

/** What a signal takes up, above the dial as it is before any shift. */
export interface AudioBand {
  lowHz: number;
  highHz: number;
}

export interface Transmission extends AudioBand, NonNullable<StationState['sending']> {
  /** Made for a dial that is `shiftHz` higher. */
  samples: Float32Array;
  shiftHz: number;
  /** On the monotonic clock. */
  startMs: number;
  /** For an ARQ burst, before and after which the other station must be heard: the key follows the audio this closely. */
  keying?: { leadMs: number; tailMs: number };
}

export interface GuardEvents {
  change: [];
  /** The guard has ended a transmission before its time. */
  fault: [reason: string];
}

/** The key is held this long after the audio, for the sound card's delay. */
const TAIL_MS = 120;
/** In split, audio is kept from 1500 to 2000 Hz, where its harmonics fall outside the transmitter's filter. */
const SPLIT_AUDIO_HZ = 1500;
const SPLIT_STEP_HZ = 500;

/**
 * The timers here stall with the station's thread. So the key and the audio are held on a permit, which other processes
 * enforce. It leaves 300 ms of a second for the sound card's queue or the unkey command.
 */
const PERMIT_MS = 700;
const RENEW_MS = 100;

const msUntil = (atMs: number): number => Math.max(0, atMs - monotonicMs());

export class TransmitGuard extends EventEmitter<GuardEvents> {
  current: Transmission | null = null;
  private readonly audio: AudioPort;
  private readonly radio: Radio;
  private readonly settings: () => Pick<Settings, 'service' | 'keyDownLimitSeconds'>;
  private readonly keyLine: KeyLine;
  private readonly renewal = setInterval(() => this.renewPermit(), RENEW_MS);
  private permitUntilMs = Infinity;
  private keyedOnHz = 0;
  private isKeyed = false;
  private isClosed = false;
  /** Counts key-downs, so that a late answer to an earlier one is ignored. */
  private keying = 0;
  private keyTimer: NodeJS.Timeout | undefined;
  private endTimer: NodeJS.Timeout | undefined;
  private limitTimer: NodeJS.Timeout | undefined;

  constructor(audio: AudioPort, radio: Radio, settings: () => Pick<Settings, 'service' | 'keyDownLimitSeconds'>) {
    super();
    this.audio = audio;
    this.radio = radio;
    this.settings = settings;
    this.keyLine = new KeyLine(radio.ptt, () => this.emit('change'));
    for (const part of [audio, radio.rig, radio.ptt] as Changing[]) part.on('change', () => this.check());
  }

  get alarm(): string | null {
    return this.keyLine.alarm;
  }

  /** Why a signal there would not be sent now, or null. */
  refusal({ lowHz, highHz }: AudioBand): string | null {
    const { rig, ptt } = this.radio;
    if (this.isClosed) return 'the station is closing';
    if (this.alarm !== null) return 'the radio could not be unkeyed';
    // A station that cannot hear must not transmit either.
    const problem = this.audio.inputProblem ?? this.audio.outputProblem ?? rig.problem ?? ptt.problem;
    if (problem !== null) return problem;
    if (rig.tuning === null) return "the radio's frequency is not confirmed";
    return frequencyRefusal(this.settings().service, rig.tuning.txHz + lowHz, rig.tuning.txHz + highHz);
  }

  /** The shift of the dial that a signal at this offset is to be made for. It cannot change while the radio is keyed. */
  shiftFor(offsetHz: number): number {
    const shiftHz = this.radio.isSplit ? SPLIT_STEP_HZ * Math.floor(offsetHz / SPLIT_STEP_HZ) - SPLIT_AUDIO_HZ : 0;
    return this.current?.shiftHz ?? shiftHz;
  }

  /** Throws an `InputError` if it is refused. One that is under way is replaced, without unkeying between them. */
  send(transmission: Transmission): void {
    const refusal = this.refusal(transmission);
    if (refusal !== null) throw new InputError(`Cannot transmit: ${refusal}`);
    const wasIdle = this.current === null;
    if (wasIdle) this.renewPermit();
    this.current = transmission;
    const { startMs, samples, shiftHz, keying } = transmission;
    const endMs = startMs + (1000 * samples.length) / SAMPLE_RATE_HZ + (keying?.tailMs ?? TAIL_MS);
    clearTimeout(this.endTimer);
    this.endTimer = setTimeout(() => this.finish(), msUntil(endMs));
    if (wasIdle) {
      this.keyedOnHz = this.radio.rig.tuning!.txHz;
      if (keying === undefined) void this.keyDown(shiftHz);
      else this.keyTimer = setTimeout(() => void this.keyDown(shiftHz), msUntil(startMs - keying.leadMs));
    }
    // A burst has to be in the sound card's queue before the key goes down.
    if (this.isKeyed || keying !== undefined) this.play();
    this.emit('change');
  }

  halt(): void {
    if (this.current === null) return;
    this.current = null;
    this.isKeyed = false;
    this.keying++;
    clearTimeout(this.keyTimer);
    clearTimeout(this.endTimer);
    clearTimeout(this.limitTimer);
    void this.keyLine.unkey();
    this.audio.silence();
    this.emit('change');
  }

  /** Ends a transmission that would now be refused. */
  check(): void {
    const hasMoved = this.radio.rig.tuning?.txHz !== this.keyedOnHz;
    const reason = this.current && (this.refusal(this.current) ?? (hasMoved ? 'the dial has moved' : null));
    if (reason === null) this.emit('change');
    else this.abort(reason);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.halt();
    await this.keyLine.close();
    clearInterval(this.renewal);
  }

  /** Ends a transmission, if there is one, as a fault. */
  abort(reason: string): void {
    if (this.current === null) return;
    this.halt();
    this.emit('fault', reason);
  }

  /** After a stall this timer may be the first to run, and the key has then been down too long. */
  private finish(): void {
    this.renewPermit();
    this.halt();
  }

  private renewPermit(): void {
    const { audio, radio, permitUntilMs: oldMs } = this;
    if (audio.permitUntil === undefined && radio.permitUntil === undefined) return;
    this.permitUntilMs = monotonicMs() + PERMIT_MS;
    audio.permitUntil?.(this.permitUntilMs);
    radio.permitUntil?.(this.permitUntilMs);
    // Read afterwards, so that no permit can have run out unnoticed.
    const lateMs = monotonicMs() - oldMs;
    if (lateMs >= 0) this.abort(`Sparks stood still for ${((PERMIT_MS + lateMs) / 1000).toFixed(1)} s`);
  }

  private async keyDown(shiftHz: number): Promise<void> {
    const keying = ++this.keying;
    const { keyDownLimitSeconds } = this.settings();
    this.limitTimer = setTimeout(
      () => this.abort(`the key-down limit of ${keyDownLimitSeconds} s was reached`),
      1000 * keyDownLimitSeconds,
    );
    try {
      await this.keyLine.key(shiftHz);
    } catch (error) {
      if (keying === this.keying) this.abort(`the radio could not be keyed: ${messageOf(error)}`);
      return;
    }
    if (keying !== this.keying) return;
    this.isKeyed = true;
    if (this.current?.keying === undefined) this.play();
  }

  private play(): void {
    try {
      if (this.current !== null) this.audio.play(this.current.samples, this.current.startMs);
    } catch (error) {
      this.abort(`the audio could not be played: ${messageOf(error)}`);
    }
  }
}
