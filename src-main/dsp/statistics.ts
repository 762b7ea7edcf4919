export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export const mean = (values: ArrayLike<number> & Iterable<number>): number => sum(values) / values.length;

/** `share` is from 0 to 1. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return new Float64Array(values).toSorted()[Math.min(values.length - 1, Math.floor(share * values.length))]!;
}

export const toDb = (powerRatio: number): number => 10 * Math.log10(powerRatio);
export const fromDb = (db: number): number => 10 ** (db / 10);

/** The index of the largest value. */
export function peakIndex(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index]! > values[best]!) best = index;
  return best;
}

/** The mean of the values up to `reach` to each side. */
export function smoothed(values: Float32Array, reach: number): Float32Array {
  const sums = new Float64Array(values.length + 1);
  for (let at = 0; at < values.length; at++) sums[at + 1] = sums[at]! + values[at]!;
  const means = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const from = Math.max(0, at - reach);
    const end = Math.min(values.length, at + reach + 1);
    means[at] = (sums[end]! - sums[from]!) / (end - from);
  }
  return means;
}
