// Audio as a complex signal around a centre frequency, at a lower rate, with its last seconds kept.
import { lowPassTaps } from './filters.ts';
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
  private readonly taps: Complex;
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
    this.taps = { re: lowPassTaps(cutoffHz / SAMPLE_RATE_HZ, reach), im: new Float32Array(2 * reach + 1) };
    rotate(this.taps, turnsPerSample, -reach * turnsPerSample);
    this.mixer.re.fill(1);
    rotate(this.mixer, turnsPerSample);
  }

  push(samples: Float32Array): void {
    const { ring, mixer } = this;
    const { re: tapsRe, im: tapsIm } = this.taps;
    const { decimation } = this.shape;
    const input = new Float32Array(this.held.length + samples.length);
    input.set(this.held);
    input.set(samples, this.held.length);
    let start = 0;
    for (; start + tapsRe.length <= input.length; start += decimation) {
      let re = 0;
      let im = 0;
      for (let tap = 0; tap < tapsRe.length; tap++) {
        re += tapsRe[tap]! * input[start + tap]!;
        im += tapsIm[tap]! * input[start + tap]!;
      }
      const phase = (this.length * decimation) % PERIOD;
      const at = this.length++ % ring.re.length;
      ring.re[at] = re * mixer.re[phase]! - im * mixer.im[phase]!;
      ring.im[at] = re * mixer.im[phase]! + im * mixer.re[phase]!;
    }
    this.held = input.subarray(start);
  }

  /** A copy, tuned `offsetHz` higher. What has not come yet, or is no longer kept, reads as silence. */
  take(from: number, length: number, offsetHz = 0): Complex {
    const { re, im } = this.ring;
    const part = complex(length);
    const end = Math.min(from + length, this.length);
    for (let index = Math.max(from, 0, this.length - re.length); index < end; index++) {
      part.re[index - from] = re[index % re.length]!;
      part.im[index - from] = im[index % re.length]!;
    }
    if (offsetHz !== 0) rotate(part, -offsetHz / this.rateHz);
    return part;
  }
}
