// Finds the frames of one speed: a matched filter, a search for the sync word, and then each frame as a whole.
import type { SttSpeed } from '../../../src-shared/stt.ts';
import { complex, type Complex } from '../../dsp/baseband.ts';
import { toDb } from '../../dsp/statistics.ts';
import {
  bytesOf,
  CARRIER_HZ,
  frameLength,
  MOST_PACKET_BYTES,
  packetIn,
  phasesOf,
  pulse,
  PULSE_REACH,
  SYMBOLS_PER_BYTE,
  SYNC,
} from './framing.ts';
import { decide, type Decision } from './symbols.ts';

export interface Frame {
  packet: Uint8Array;
  speed: SttSpeed;
  seconds: number;
  endSeconds: number;
  /** In 3 kHz of noise as dense as that around the signal. */
  snrDb: number;
}

/** The filter's output has this many points a symbol. */
const POINTS = 8;
/** Of the input: a whole number of samples for each point, at both speeds. */
export const INPUT_RATE_HZ = POINTS * CARRIER_HZ.fast;
/** More than the longest frame. */
const KEPT_POINTS = 4096;

const SYNC_PHASES = phasesOf(SYNC);
const SYNC_RE = SYNC_PHASES.map((phase) => Math.cos((phase * Math.PI) / 2));
const SYNC_IM = SYNC_PHASES.map((phase) => Math.sin((phase * Math.PI) / 2));
/** The share of the power that must fit the sync word. */
const LEAST_MATCH = 0.7;
/** Tried for each frame: its middle moved by so many points, and then the sender's clock off by so much. */
const NUDGES = [0, -0.5, 0.5, -1, 1, -1.5, 1.5];
const CLOCK_ERRORS = [-5e-4, 5e-4, -1e-3, 1e-3];
/** The points that those can reach beyond a frame. */
const SLACK = 6;
/** The check byte catches any one wrong symbol, but passes one in 256 of worse frames. So those are not put to it. */
const MOST_EXPECTED_ERRORS = 0.4;
const LEAST_SYMBOL_SNR_DB = 7.5;

interface Candidate {
  /** The point of the symbol that the sync word starts from. */
  start: number;
  /** Null until the count has come. */
  packetBytes: number | null;
}

type Attempt = Decision & { nudge: number };

const cleaner = (a: Attempt, b: Attempt): Attempt => (b.snrDb > a.snrDb ? b : a);
const symbolsIn = (packetBytes: number): number => 1 + SYMBOLS_PER_BYTE * frameLength(packetBytes);
/** Even the shortest frame reaches this far. */
const endOf = ({ start, packetBytes }: Candidate): number => start + POINTS * (symbolsIn(packetBytes ?? 1) - 1);

export class Demodulator {
  private readonly speed: SttSpeed;
  private readonly stride: number;
  private readonly taps: Complex;
  private readonly ring = complex(KEPT_POINTS);
  private held: Float32Array;
  private points = 0;
  private peak = { match: 0, start: 0 };
  private candidates: Candidate[] = [];

  constructor(speed: SttSpeed) {
    const period = Math.round(INPUT_RATE_HZ / CARRIER_HZ[speed]);
    const times = Float32Array.from({ length: 2 * PULSE_REACH * period + 1 }, (_, tap) => tap / period - PULSE_REACH);
    this.speed = speed;
    this.stride = period / POINTS;
    this.held = new Float32Array(PULSE_REACH * period);
    this.taps = {
      re: times.map((time) => pulse(time) * Math.cos(2 * Math.PI * time)),
      im: times.map((time) => -pulse(time) * Math.sin(2 * Math.PI * time)),
    };
  }

  push(samples: Float32Array): Frame[] {
    const input = new Float32Array(this.held.length + samples.length);
    input.set(this.held);
    input.set(samples, this.held.length);
    const frames: Frame[] = [];
    let at = 0;
    for (; at + this.taps.re.length <= input.length; at += this.stride) {
      this.filter(input, at);
      this.search();
      const due = this.candidates.find((candidate) => endOf(candidate) + SLACK < this.points);
      const frame = due === undefined ? null : this.examine(due);
      if (frame !== null) frames.push(frame);
    }
    this.held = input.subarray(at);
    return frames;
  }

  private filter(input: Float32Array, start: number): void {
    const { re: tapsRe, im: tapsIm } = this.taps;
    let re = 0;
    let im = 0;
    for (let tap = 0; tap < tapsRe.length; tap++) {
      re += tapsRe[tap]! * input[start + tap]!;
      im += tapsIm[tap]! * input[start + tap]!;
    }
    const angle = (2 * Math.PI * (this.points % POINTS)) / POINTS;
    const at = this.points++ % KEPT_POINTS;
    this.ring.re[at] = re * Math.cos(angle) + im * Math.sin(angle);
    this.ring.im[at] = im * Math.cos(angle) - re * Math.sin(angle);
  }

  /** Each peak of the match is a candidate. Several wait at once, so that a false one hides no frame. */
  private search(): void {
    const start = this.points - 1 - POINTS * (SYNC_PHASES.length - 1);
    if (start < 0) return;
    let re = 0;
    let im = 0;
    let power = 0;
    for (let symbol = 0; symbol < SYNC_PHASES.length; symbol++) {
      const at = (start + POINTS * symbol) % KEPT_POINTS;
      const real = this.ring.re[at]!;
      const imaginary = this.ring.im[at]!;
      re += real * SYNC_RE[symbol]! + imaginary * SYNC_IM[symbol]!;
      im += imaginary * SYNC_RE[symbol]! - real * SYNC_IM[symbol]!;
      power += real ** 2 + imaginary ** 2;
    }
    const match = (re ** 2 + im ** 2) / (power * SYNC_PHASES.length);
    if (match > Math.max(LEAST_MATCH, this.peak.match)) this.peak = { match, start };
    else if (this.peak.match > 0 && start > this.peak.start + POINTS / 2) {
      this.candidates.push({ start: this.peak.start, packetBytes: null });
      this.peak = { match: 0, start };
    }
  }

  private examine(candidate: Candidate): Frame | null {
    const { start, packetBytes } = candidate;
    const { phases, snrDb, expectedErrors } = this.bestDecision(start, symbolsIn(packetBytes ?? 1));
    const bytes = bytesOf(phases);
    const count = bytes[SYNC.length]!;
    const isSynced = SYNC.every((byte, at) => byte === bytes[at]);
    if (packetBytes === null && isSynced && count >= 1 && count <= MOST_PACKET_BYTES) {
      candidate.packetBytes = count;
      return null;
    }
    this.candidates = this.candidates.filter((other) => other !== candidate);
    const packet = expectedErrors <= MOST_EXPECTED_ERRORS && snrDb >= LEAST_SYMBOL_SNR_DB ? packetIn(bytes) : null;
    if (packet === null) return null;
    const end = endOf(candidate);
    this.candidates = this.candidates.filter((other) => other.start > end - POINTS);
    const symbolHz = CARRIER_HZ[this.speed];
    return {
      packet,
      speed: this.speed,
      seconds: start / POINTS / symbolHz,
      endSeconds: end / POINTS / symbolHz,
      snrDb: snrDb + toDb(symbolHz / 3000),
    };
  }

  /** At the timing that gives the cleanest symbols. The check byte has no say in it. */
  private bestDecision(start: number, count: number): Decision {
    const half = (POINTS * count) / 2;
    const attempt = (nudge: number, error: number): Attempt => ({
      nudge,
      ...decide(this.symbolsAt(start + nudge - half * error, POINTS * (1 + error), count)),
    });
    const steady = NUDGES.map((nudge) => attempt(nudge, 0)).reduce(cleaner);
    return CLOCK_ERRORS.filter((error) => half * Math.abs(error) > 0.25)
      .map((error) => attempt(steady.nudge, error))
      .reduce(cleaner, steady);
  }

  private symbolsAt(start: number, step: number, count: number): Complex {
    const read = (ring: Float32Array): Float32Array =>
      new Float32Array(count).map((_, symbol) => {
        const point = start + step * symbol + KEPT_POINTS;
        const [before, share] = [Math.floor(point), point % 1];
        return (1 - share) * ring[before % KEPT_POINTS]! + share * ring[(before + 1) % KEPT_POINTS]!;
      });
    return { re: read(this.ring.re), im: read(this.ring.im) };
  }
}
