import { Polyphase } from './polyphase.ts';

/** Zero crossings of the sinc on each side, at the lower of the two rates. */
const HALF_WIDTH = 24;
/** Blackman's window needs this much room below the lower rate's Nyquist frequency to reach its stop band. */
const CUTOFF = 0.89;
const MAX_PHASES = 1024;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function windowedSinc(distance: number): number {
  if (Math.abs(distance) >= HALF_WIDTH) return 0;
  const angle = (Math.PI * distance) / HALF_WIDTH;
  const window = 0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle);
  return window * (distance === 0 ? CUTOFF : Math.sin(Math.PI * CUTOFF * distance) / (Math.PI * distance));
}

/** A polyphase converter between any two whole rates. Output sample 0 lies at the time of input sample 0. */
export class Resampler {
  private readonly fromHz: number;
  private readonly toHz: number;
  private readonly reach: number;
  private readonly filter: Polyphase;
  private held: Float32Array;
  /** The next output's place in `held`, times `toHz`, so that it stays a whole number. */
  private position = 0;

  constructor(fromHz: number, toHz: number) {
    this.fromHz = fromHz;
    this.toHz = toHz;
    const scale = Math.min(1, toHz / fromHz);
    this.reach = Math.ceil(HALF_WIDTH / scale);
    const phaseCount = Math.min(toHz / greatestCommonDivisor(fromHz, toHz), MAX_PHASES);
    this.filter = new Polyphase(`sinc ${scale} ${phaseCount}`, 2 * this.reach, phaseCount, (phase) =>
      Float32Array.from(
        { length: 2 * this.reach },
        (_tap, tap) => scale * windowedSinc(scale * (tap - (this.reach - 1) - phase / phaseCount)),
      ),
    );
    this.held = new Float32Array(this.reach - 1);
  }

  push(block: Float32Array): Float32Array {
    const input = new Float32Array(this.held.length + block.length);
    input.set(this.held);
    input.set(block, this.held.length);
    const starts = input.length - 2 * this.reach + 1;
    const count = Math.max(0, Math.ceil((starts * this.toHz - this.position) / this.fromHz));
    const output = this.filter.apply(input, this.position, this.fromHz, this.toHz, count);
    this.position += count * this.fromHz;
    const used = Math.floor(this.position / this.toHz);
    this.held = input.slice(used);
    this.position -= used * this.toHz;
    return output;
  }
}

export function resample(samples: Float32Array, fromHz: number, toHz: number): Float32Array {
  if (fromHz === toHz) return samples;
  const padded = new Float32Array(samples.length + Math.ceil((HALF_WIDTH + 1) * Math.max(1, fromHz / toHz)));
  padded.set(samples);
  return new Resampler(fromHz, toHz).push(padded).subarray(0, Math.round((samples.length * toHz) / fromHz));
}
