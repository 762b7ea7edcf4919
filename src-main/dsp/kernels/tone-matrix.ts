// From a candidate's baseband to the complex amplitude of every tone in every symbol.
import { CELLS, endHeard, firstHeard, MAX_TONES, syncTone, toneCount } from './frame';
import {
  add,
  all,
  cosTurns,
  counting,
  get,
  get4,
  getSplat,
  largest,
  most,
  mul,
  overIm,
  overRe,
  power,
  put4,
  sinTurns,
  total,
} from './simd';

export const SAMPLES_PER_SYMBOL = 16;
/** A symbol that starts between two samples touches one more. */
const TAPS = SAMPLES_PER_SYMBOL + 1;

const tapsCos = memory.data(TAPS * MAX_TONES * 4, 16);
const tapsSin = memory.data(TAPS * MAX_TONES * 4, 16);

function prepareTaps(fraction: f32, lowestTone: f32, isSlope: bool): void {
  for (let tap = 0; tap < TAPS; tap++) {
    const inside: f32 = tap === 0 ? 1 - fraction : tap === TAPS - 1 ? fraction : 1;
    const symbolTime = all((f32(tap) + 0.5 - fraction) / f32(SAMPLES_PER_SYMBOL));
    const weight = isSlope ? mul(all(inside * Mathf.SQRT2), cosTurns(mul(all(0.5), symbolTime))) : all(inside);
    for (let tone = 0; tone < toneCount; tone += 4) {
      const turns = mul(symbolTime, counting(lowestTone + f32(tone)));
      put4(tapsCos, tap * toneCount + tone, mul(weight, cosTurns(turns)));
      put4(tapsSin, tap * toneCount + tone, mul(weight, sinTurns(turns)));
    }
  }
}

/**
 * `start` is the frame's first sample and `lowestTone` the frequency of tone 0 in tone spacings. With both right, a
 * steady signal has the same phase in every symbol, whatever its tone. With `isSlope`, a cell is instead how the
 * amplitude changes through the symbol.
 */
export function measureTones(
  baseband: usize,
  size: i32,
  start: f32,
  lowestTone: f32,
  isSlope: bool,
  cells: usize,
): void {
  prepareTaps(start - floor(start), lowestTone, isSlope);
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    const first = i32(floor(start)) + symbol * SAMPLES_PER_SYMBOL;
    const turns = all((lowestTone - nearest(lowestTone)) * f32(symbol));
    for (let tone = 0; tone < toneCount; tone += 4) {
      let re = all(0);
      let im = all(0);
      for (let tap = 0; tap < TAPS; tap++) {
        const sampleRe = getSplat(baseband, first + tap);
        const sampleIm = getSplat(baseband, size + first + tap);
        const cos = get4(tapsCos, tap * toneCount + tone);
        const sin = get4(tapsSin, tap * toneCount + tone);
        re = add(re, overRe(sampleRe, sampleIm, cos, sin));
        im = add(im, overIm(sampleRe, sampleIm, cos, sin));
      }
      put4(cells, symbol * toneCount + tone, overRe(re, im, cosTurns(turns), sinTurns(turns)));
      put4(cells, CELLS + symbol * toneCount + tone, overIm(re, im, cosTurns(turns), sinTurns(turns)));
    }
  }
}

export function cellPowers(cells: usize, cell: i32): v128 {
  return power(get4(cells, cell), get4(cells, CELLS + cell));
}

/** How well time and frequency fit, whatever the phases: the amplitudes of the sync tones and the strongest data tones. */
export function toneStrength(cells: usize, noise: usize): f32 {
  let sum: f32 = 0;
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    const row = symbol * toneCount;
    if (syncTone(symbol) >= 0) {
      const cell = row + syncTone(symbol);
      sum += sqrt(f32x4.extract_lane(cellPowers(cells, cell), 0) / get(noise, cell));
    } else {
      let strongest = all(0);
      for (let cell = row; cell < row + toneCount; cell += 4) {
        strongest = most(strongest, f32x4.div(cellPowers(cells, cell), get4(noise, cell)));
      }
      sum += sqrt(largest(strongest));
    }
  }
  return sum;
}

/** How far the sync tones stand out from the others of their symbols, in about standard deviations of noise. */
export function syncShare(cells: usize, noise: usize): f32 {
  let excess: f32 = 0;
  let count: f32 = 0;
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    if (syncTone(symbol) < 0) continue;
    const row = symbol * toneCount;
    let sum = all(0);
    for (let cell = row; cell < row + toneCount; cell += 4)
      sum = add(sum, f32x4.div(cellPowers(cells, cell), get4(noise, cell)));
    const sync = row + syncTone(symbol);
    const share = f32x4.extract_lane(cellPowers(cells, sync), 0) / get(noise, sync) / (total(sum) + f32(toneCount));
    excess += 2 * f32(toneCount) * share - 1;
    count++;
  }
  return excess / sqrt<f32>(max<f32>(count, 1));
}
