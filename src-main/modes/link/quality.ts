// What the Link screen shows of a signal, kept small.
import type { Complex } from '../../dsp/baseband.ts';
import { mean } from '../../dsp/statistics.ts';

const MOST_POINTS = 512;

export const shownDb = (db: number): number => Number(Math.max(-30, Math.min(60, db || 0)).toFixed(1));

/** From each carrier's phase steps. Every carrier is brought to the same size. */
export function constellationOf(carriers: readonly Complex[]): number[] {
  const each = Math.floor(MOST_POINTS / carriers.length);
  return carriers.flatMap(({ re, im }) => {
    const size = mean(re.map((value, at) => Math.hypot(value, im[at]!))) || 1;
    const points = Array.from(re.subarray(0, each), (value, at) => [value, im[at]!]);
    return points.flat().map((value) => Math.round((100 * value) / size) / 100);
  });
}
