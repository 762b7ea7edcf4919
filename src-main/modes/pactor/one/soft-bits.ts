// Soft bits from the levels of two tones, either of which may fade.
import type { Baseband } from '../../../dsp/baseband.ts';
import { toneLevels } from '../../../dsp/fsk.ts';
import { mean, smoothed } from '../../../dsp/statistics.ts';
import { SYMBOL_TICKS, TICK_RATE_HZ } from '../tones.ts';
import { HALF_SHIFT_HZ } from './frames.ts';

/** For a bit that starts at each tick: the lower tone, and the upper. */
export type Levels = [Float32Array, Float32Array];

export interface SoftBits {
  /** The logarithm of the odds for the lower tone. */
  odds: Float32Array;
  /** Of one bit on each tone. */
  snrs: Float32Array;
}

/** A tone's level is followed over about this many bits to each side. */
const FADING_BITS = 20;
/** The mean level of both tones has this weight in each estimate, where a tone that is always on has 1. */
const STEADYING = 0.15;
const LEAST_SIGNAL_SHARE = 0.15;
const LEAST_NOISE_SHARE = 0.002;

export const bitTicksAt = (speed: number): number => SYMBOL_TICKS / speed;

export function levelsAt(baseband: Baseband, from: number, length: number, offsetHz: number, speed: number): Levels {
  const signal = baseband.take(from, length, offsetHz);
  const turns = HALF_SHIFT_HZ / TICK_RATE_HZ;
  return [toneLevels(signal, -turns, bitTicksAt(speed)), toneLevels(signal, turns, bitTicksAt(speed))];
}

/** How far apart the tones' powers are, summed over bits. It is largest at the right time and frequency. */
export function opening([low, high]: Levels, start: number, bitTicks: number, count: number): number {
  let total = 0;
  for (let at = start; at < start + count * bitTicks; at += bitTicks) total += Math.abs(low[at]! ** 2 - high[at]! ** 2);
  return total;
}

/** From −1 to 1: how much more power lies on the tones of these bits than on the others. */
export function contrast(levels: Levels, start: number, bitTicks: number, bits: Uint8Array): number {
  let [right, wrong] = [0, 0];
  for (let index = 0, at = start; index < bits.length; index++, at += bitTicks) {
    right += levels[bits[index]!]![at]! ** 2;
    wrong += levels[1 - bits[index]!]![at]! ** 2;
  }
  return (right - wrong) / (right + wrong) || 0;
}

/** The logarithm of the Bessel function I0, within 0.03. */
const logBessel = (x: number): number =>
  x < 2 ? ((x * x) / 4) * (1 - (x * x) / 22) : x - Math.log(2 * Math.PI * x) / 2 + 1 / (8 * x);

export function softBits(levels: Levels, start: number, bitTicks: number, count: number): SoftBits {
  const powers = levels.map((tone) =>
    Float32Array.from({ length: count }, (_, bit) => tone[start + bit * bitTicks]! ** 2),
  );
  const [low, high] = [powers[0]!, powers[1]!];
  // One tone has noise and the other noise and signal, so their sum and their product give both.
  const total = mean(low) + mean(high) + Number.MIN_VALUE;
  const gap = Math.sqrt(Math.max(0, total ** 2 - 4 * mean(low.map((each, bit) => each * high[bit]!))));
  const signal = Math.max(gap, LEAST_SIGNAL_SHARE * total);
  const noise = Math.max((total - signal) / 2, LEAST_NOISE_SHARE * total, Number.MIN_VALUE);
  const oddsWith = (strengths: Float32Array[]): Float32Array =>
    low.map((_, bit) => {
      const [forLow, forHigh] = powers.map((tone, index) => {
        const strength = strengths[index]![bit]!;
        return logBessel((2 * Math.sqrt(strength * tone[bit]!)) / noise) - strength / noise;
      });
      return forLow! - forHigh! || 0;
    });
  const first = oddsWith(powers.map((tone) => tone.map(() => signal)));
  const strengths = powers.map((tone, index) => {
    const chances = first.map((odds) => 1 / (1 + Math.exp(index === 0 ? -odds : odds)));
    const weights = smoothed(chances, FADING_BITS);
    return smoothed(
      tone.map((power, bit) => chances[bit]! * (power - noise)),
      FADING_BITS,
    ).map((sum, bit) => Math.max(0, sum + STEADYING * signal) / (weights[bit]! + STEADYING));
  });
  return { odds: oddsWith(strengths), snrs: Float32Array.from(strengths, (tone) => mean(tone) / noise || 0) };
}
