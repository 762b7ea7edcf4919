// The signal that radio telex, NAVTEX and DSC share: 100 Bd, 170 Hz shift (M.625, M.493).
import type { Complex } from '../../dsp/baseband.ts';
import { keyTones, toneLevels } from '../../dsp/fsk.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';

export const BAUD = 100;
export const SHIFT_HZ = 170;
/** Above the dial, in USB. */
export const CENTRE_HZ = 1700;

/** Receivers count time in ticks of a millisecond. */
export const TICK_RATE_HZ = 1000;
export const TICK_SAMPLES = SAMPLE_RATE_HZ / TICK_RATE_HZ;
export const BIT_TICKS = TICK_RATE_HZ / BAUD;

/** The amplitude of each tone over the length of a bit: for a bit that starts at each tick, or for each bit. */
export interface Levels {
  high: Float32Array;
  low: Float32Array;
}

export const levelsOf = (signal: Complex): Levels => ({
  high: toneLevels(signal, SHIFT_HZ / 2 / TICK_RATE_HZ, BIT_TICKS),
  low: toneLevels(signal, -SHIFT_HZ / 2 / TICK_RATE_HZ, BIT_TICKS),
});

export function levelsAt({ high, low }: Levels, ticks: readonly number[]): Levels {
  const bits = { high: new Float32Array(ticks.length), low: new Float32Array(ticks.length) };
  ticks.forEach((tick, bit) => {
    bits.high[bit] = high[Math.round(tick)] ?? 0;
    bits.low[bit] = low[Math.round(tick)] ?? 0;
  });
  return bits;
}

export const swapped = ({ high, low }: Levels): Levels => ({ high: low, low: high });

/** A bit of 1 is the higher tone. At full scale. */
export function keyBits(bits: readonly number[], centreHz = CENTRE_HZ): Float32Array {
  return keyTones(bits.map((bit) => ({ hz: centreHz + (bit - 0.5) * SHIFT_HZ, seconds: 1 / BAUD })));
}

/** How far above the middle of `signal` its tones lie, from how they turn within the bits that start at `ticks`. */
export function mistuningHz({ re, im }: Complex, { high, low }: Levels, ticks: readonly number[]): number {
  const half = BIT_TICKS / 2;
  const step = (Math.PI * SHIFT_HZ) / TICK_RATE_HZ;
  const cos = Array.from({ length: BIT_TICKS }, (_, at) => Math.cos(step * at));
  const sin = Array.from({ length: BIT_TICKS }, (_, at) => Math.sin(step * at));
  let turnRe = 0;
  let turnIm = 0;
  for (const tick of ticks) {
    const start = Math.round(tick);
    if (start < 0 || start >= high.length) continue;
    const side = high[start]! > low[start]! ? 1 : -1;
    const halves = [0, 0, 0, 0];
    for (let at = 0; at < BIT_TICKS; at++) {
      const slot = at < half ? 0 : 2;
      halves[slot]! += re[start + at]! * cos[at]! + side * im[start + at]! * sin[at]!;
      halves[slot + 1]! += im[start + at]! * cos[at]! - side * re[start + at]! * sin[at]!;
    }
    turnRe += halves[2]! * halves[0]! + halves[3]! * halves[1]!;
    turnIm += halves[3]! * halves[0]! - halves[2]! * halves[1]!;
  }
  return (Math.atan2(turnIm, turnRe) * TICK_RATE_HZ) / (2 * Math.PI * half);
}
