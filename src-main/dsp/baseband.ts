// Audio as a complex signal around a centre frequency, at a lower rate, with its last seconds kept.
import { lowPassTaps } from './filters.ts';
import { Polyphase } from './polyphase.ts';
import { SAMPLE_RATE_HZ } from './sample-rate.ts';

export interface Complex {
  re: Float32Array;
  im: Float32Array;
}

export interface BasebandShape {
  /** A multiple of 50 Hz. */
  centreHz: number;
  decimation: number;
  cutoffHz: number;
  /** Half the filter's length, in audio samples. */
  reach: number;
  keptSeconds: number;
}

/** Every centre frequency comes round in this many audio samples. */
const PERIOD = SAMPLE_RATE_HZ / 50;

export const complex = (length: number): Complex => ({ re: new Float32Array(length), im: new Float32Array(length) });

/** Multiplies in place by a phasor that starts at `turns` and moves on by `turnsPerSample`. */
export function rotate({ re, im }: Complex, turnsPerSample: number, turns = 0): void {
  const [stepRe, stepIm] = [Math.cos(2 * Math.PI * turnsPerSample), Math.sin(2 * Math.PI * turnsPerSample)];
  let [cos, sin] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
  for (let index = 0; index < re.length; index++) {
    const real = re[index]!;
    re[index] = real * cos - im[index]! * sin;
    im[index] = real * sin + im[index]! * cos;
    const next = cos * stepRe - sin * stepIm;
    sin = cos * stepIm + sin * stepRe;
    cos = next;
  }
}

/** Sample n lies at the time of audio sample n × decimation. */
export class Baseband {
  readonly rateHz: number;
  /** How many samples there have been. */
  length = 0;
  private readonly shape: BasebandShape;
  private readonly filters: Polyphase[];
  private readonly mixer = complex(PERIOD);
  private readonly ring: Complex;
  private held: Float32Array;

  constructor(shape: BasebandShape) {
    const { centreHz, decimation, cutoffHz, reach, keptSeconds } = shape;
    const turnsPerSample = -centreHz / SAMPLE_RATE_HZ;
    this.shape = shape;
    this.rateHz = SAMPLE_RATE_HZ / decimation;
    this.ring = complex(keptSeconds * this.rateHz);
    this.held = new Float32Array(reach);
    const taps = { re: lowPassTaps(cutoffHz / SAMPLE_RATE_HZ, reach), im: new Float32Array(2 * reach + 1) };
    rotate(taps, turnsPerSample, -reach * turnsPerSample);
    this.filters = [taps.re, taps.im].map(
      (row, part) => new Polyphase(`band ${centreHz} ${cutoffHz} ${reach} ${part}`, row.length, 1, () => row),
    );
    this.mixer.re.fill(1);
    rotate(this.mixer, turnsPerSample);
  }

  push(samples: Float32Array): void {
    const { ring, mixer } = this;
    const { decimation, reach } = this.shape;
    const input = new Float32Array(this.held.length + samples.length);
    input.set(this.held);
    input.set(samples, this.held.length);
    const count = Math.max(0, Math.ceil((input.length - 2 * reach) / decimation));
    const [reals, imaginaries] = this.filters.map((filter) => filter.apply(input, 0, decimation, 1, count));
    for (let index = 0; index < count; index++) {
      const re = reals![index]!;
      const im = imaginaries![index]!;
      const phase = (this.length * decimation) % PERIOD;
      const at = this.length++ % ring.re.length;
      ring.re[at] = re * mixer.re[phase]! - im * mixer.im[phase]!;
      ring.im[at] = re * mixer.im[phase]! + im * mixer.re[phase]!;
    }
    this.held = input.subarray(count * decimation);
  }

  /** A copy, tuned `offsetHz` higher. What has not come yet, or is no longer kept, reads as silence. */
  take(from: number, length: number, offsetHz = 0): Complex {
    const { re, im } = this.ring;
    const part = complex(length);
    const end = Math.min(from + length, this.length);
    for (let index = Math.max(from, 0, this.length - re.length); index < end;) {
      const at = index % re.length;
      const count = Math.min(end - index, re.length - at);
      part.re.set(re.subarray(at, at + count), index - from);
      part.im.set(im.subarray(at, at + count), index - from);
      index += count;
    }
    if (offsetHz !== 0) rotate(part, -offsetHz / this.rateHz);
    return part;
  }
}
