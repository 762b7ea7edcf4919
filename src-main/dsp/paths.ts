// The paths of the Watterson channel, a block of audio at a time.
import { Fading } from './fading.ts';
import type { Random } from './random.ts';

export interface Propagation {
  dopplerHz: number;
  /** Of the second path; with 0 there is one. */
  delayMs: number;
  offsetHz: number;
}

/** Long enough for the Hilbert transformer to be accurate from about 100 Hz up. */
const HILBERT_REACH_SECONDS = 0.015;

export class Paths {
  /** How late the output is. */
  readonly lagSamples: number;
  private readonly taps: Float32Array;
  private readonly paths: { delay: number; gain: Fading }[];
  private readonly turnsPerSample: number;
  private held: Float32Array;
  private heldQuadrature: Float32Array;
  private turns = 0;

  constructor({ dopplerHz, delayMs, offsetHz }: Propagation, rateHz: number, random: Random) {
    const isPlain = dopplerHz === 0 && delayMs === 0 && offsetHz === 0;
    const reach = isPlain ? 0 : Math.ceil(HILBERT_REACH_SECONDS * rateHz);
    const delays = delayMs === 0 ? [0] : [0, Math.round((delayMs * rateHz) / 1000)];
    this.lagSamples = reach;
    this.taps = Float32Array.from({ length: reach }, (_, lag) => {
      const angle = (Math.PI * lag) / reach;
      return (2 / (Math.PI * lag)) * (0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle));
    });
    this.paths = isPlain ? [] : delays.map((delay) => ({ delay, gain: new Fading(dopplerHz, rateHz, random) }));
    this.turnsPerSample = offsetHz / rateHz;
    this.held = new Float32Array(2 * reach + Math.max(...delays));
    this.heldQuadrature = new Float32Array(Math.max(...delays));
  }

  push(block: Float32Array): Float32Array {
    const { taps, paths, lagSamples: reach } = this;
    if (paths.length === 0) return block.slice();
    const longest = this.heldQuadrature.length;
    const input = new Float32Array(this.held.length + block.length);
    const quadrature = new Float32Array(longest + block.length);
    input.set(this.held);
    input.set(block, this.held.length);
    quadrature.set(this.heldQuadrature);
    const output = new Float32Array(block.length);
    const scale = 1 / Math.sqrt(paths.length);
    for (let index = 0, at = longest; index < output.length; index++, at++) {
      let sum = 0;
      for (let lag = 1; lag < reach; lag += 2)
        sum += taps[lag]! * (input[at + reach - lag]! - input[at + reach + lag]!);
      quadrature[at] = sum;
      let re = 0;
      let im = 0;
      for (const { delay, gain } of paths) {
        gain.step();
        re += gain.re * input[at + reach - delay]! - gain.im * quadrature[at - delay]!;
        im += gain.re * quadrature[at - delay]! + gain.im * input[at + reach - delay]!;
      }
      const angle = 2 * Math.PI * this.turns;
      output[index] = scale * (angle === 0 ? re : re * Math.cos(angle) - im * Math.sin(angle));
      this.turns = (this.turns + this.turnsPerSample) % 1;
    }
    this.held = input.slice(block.length);
    this.heldQuadrature = quadrature.slice(block.length);
    return output;
  }
}
