// Rebuilding a decoded GFSK signal at baseband, so that it can be subtracted. Gains are followed in blocks of samples.
import {
  add,
  all,
  cosTurns,
  counting,
  get,
  get4,
  getInt,
  mul,
  overIm,
  overRe,
  put,
  put4,
  sinTurns,
  timesIm,
  timesRe,
  total,
} from './simd';

export const REPLICA_SAMPLES_PER_SYMBOL = 32;
export const BLOCK_SAMPLES = 4;

/**
 * A unit replica of `count` symbols. `tones` has one more at each end; `bends` is the phase, in turns, that smoothing
 * adds through a symbol for a step of one tone up to the next, and then for a step of one tone up from the last.
 */
export function buildReplica(tones: usize, count: i32, lowestTone: f32, bends: usize, replica: usize, size: i32): void {
  for (let symbol = 0; symbol < count; symbol++) {
    const tone = getInt(tones, symbol + 1);
    const toNext = all(f32(getInt(tones, symbol + 2) - tone));
    const fromLast = all(f32(tone - getInt(tones, symbol)));
    const start = all((lowestTone - nearest(lowestTone)) * f32(symbol));
    const perSample = all((lowestTone + f32(tone)) / f32(REPLICA_SAMPLES_PER_SYMBOL));
    for (let sample = 0; sample < REPLICA_SAMPLES_PER_SYMBOL; sample += 4) {
      const bend = add(
        mul(toNext, get4(bends, sample)),
        mul(fromLast, get4(bends, REPLICA_SAMPLES_PER_SYMBOL + sample)),
      );
      const turns = add(add(start, bend), mul(perSample, counting(f32(sample) + 0.5)));
      put4(replica, symbol * REPLICA_SAMPLES_PER_SYMBOL + sample, cosTurns(turns));
      put4(replica, size + symbol * REPLICA_SAMPLES_PER_SYMBOL + sample, sinTurns(turns));
    }
  }
}

/** The mean of baseband · conj(replica) over each block: the path's gain there, with noise. */
export function measureGains(
  baseband: usize,
  replica: usize,
  size: i32,
  blocks: i32,
  gainsRe: usize,
  gainsIm: usize,
): void {
  for (let block = 0, sample = 0; block < blocks; block++, sample += BLOCK_SAMPLES) {
    const re = get4(baseband, sample);
    const im = get4(baseband, size + sample);
    const cos = get4(replica, sample);
    const sin = get4(replica, size + sample);
    put(gainsRe, block, total(overRe(re, im, cos, sin)) / f32(BLOCK_SAMPLES));
    put(gainsIm, block, total(overIm(re, im, cos, sin)) / f32(BLOCK_SAMPLES));
  }
}

export function applyGains(replica: usize, size: i32, blocks: i32, gainsRe: usize, gainsIm: usize): void {
  for (let block = 0, sample = 0; block < blocks; block++, sample += BLOCK_SAMPLES) {
    const cos = get4(replica, sample);
    const sin = get4(replica, size + sample);
    const re = all(get(gainsRe, block));
    const im = all(get(gainsIm, block));
    put4(replica, sample, timesRe(cos, sin, re, im));
    put4(replica, size + sample, timesIm(cos, sin, re, im));
  }
}

/** out[i] = Σ taps[j] · values[i + j], for `count` outputs rounded up to four. */
export function convolve(values: usize, taps: usize, tapCount: i32, out: usize, count: i32): void {
  for (let index = 0; index < count; index += 4) {
    let sum = all(0);
    for (let tap = 0; tap < tapCount; tap++) sum = add(sum, mul(all(get(taps, tap)), get4(values, index + tap)));
    put4(out, index, sum);
  }
}
