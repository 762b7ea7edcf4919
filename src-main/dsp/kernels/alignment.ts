// Fine time and frequency from the carrier's phase. A timing error turns each tone in proportion to its number, and a
// frequency error turns each symbol in proportion to its place, so both show in how well the symbols add up.
import { CELLS, endHeard, firstHeard, MAX_SYMBOLS, MAX_TONES, toneCount } from './frame';
import {
  add,
  all,
  at,
  cosTurns,
  counting,
  div,
  get,
  get4,
  getSplat,
  mul,
  overIm,
  overRe,
  put,
  put4,
  set,
  sinTurns,
  sub,
  timesIm,
  timesRe,
} from './simd';
import { cellPowers } from './tone-matrix';

/** Timing errors tried, four to a vector. */
const DELAYS = 12;
const GROUPS = DELAYS / 4;
const MAX_STEPS = 257;

const weighted = memory.data(2 * CELLS * 4, 16);
const carrier = memory.data(2 * MAX_SYMBOLS * 16, 16);
const toneTurns = memory.data(2 * MAX_TONES * 16, 16);
/** By lag, the real parts for every delay and then the imaginary ones. */
const correlation = memory.data(MAX_SYMBOLS * 2 * DELAYS * 4, 16);
const lagCos = memory.data(MAX_SYMBOLS * 4, 16);
const lagSin = memory.data(MAX_SYMBOLS * 4, 16);
const lagWeights = memory.data(MAX_SYMBOLS * 4, 16);
const scores = memory.data(MAX_STEPS * DELAYS * 4, 16);

let delayStep: f32 = 0;

function delayAt(index: f32): f32 {
  return (index - 0.5 * f32(DELAYS - 1)) * delayStep;
}

function weighCells(cells: usize, noise: usize, chances: usize, signalPower: f32): void {
  for (let cell = firstHeard * toneCount; cell < endHeard * toneCount; cell += 4) {
    // A cell far stronger than the signal is a neighbour's, and must not outvote the rest.
    const expected = add(get4(noise, cell), all(signalPower));
    const weight = div(get4(chances, cell), add(expected, mul(all(0.2), cellPowers(cells, cell))));
    put4(weighted, cell, mul(weight, get4(cells, cell)));
    put4(weighted, CELLS + cell, mul(weight, get4(cells, CELLS + cell)));
  }
}

function stripTones(group: i32): void {
  const delays = mul(counting(4 * f32(group) - 0.5 * f32(DELAYS - 1)), all(delayStep));
  for (let tone = 0; tone < toneCount; tone++) {
    set(toneTurns, 2 * tone, cosTurns(mul(delays, all(f32(tone)))));
    set(toneTurns, 2 * tone + 1, sinTurns(mul(delays, all(f32(tone)))));
  }
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    let re = all(0);
    let im = all(0);
    for (let tone = 0; tone < toneCount; tone++) {
      const cellRe = getSplat(weighted, symbol * toneCount + tone);
      const cellIm = getSplat(weighted, CELLS + symbol * toneCount + tone);
      re = add(re, timesRe(cellRe, cellIm, at(toneTurns, 2 * tone), at(toneTurns, 2 * tone + 1)));
      im = add(im, timesIm(cellRe, cellIm, at(toneTurns, 2 * tone), at(toneTurns, 2 * tone + 1)));
    }
    set(carrier, 2 * symbol, re);
    set(carrier, 2 * symbol + 1, im);
  }
}

/** Takes the likely tones off the carrier and correlates it with itself, for delays `step` symbols apart. */
export function correlateCarrier(cells: usize, noise: usize, chances: usize, signalPower: f32, step: f32): void {
  delayStep = step;
  weighCells(cells, noise, chances, signalPower);
  for (let group = 0; group < GROUPS; group++) {
    stripTones(group);
    for (let lag = 1; lag < endHeard - firstHeard; lag++) {
      let re = all(0);
      let im = all(0);
      for (let late = 2 * (firstHeard + lag), early = 2 * firstHeard; late < 2 * endHeard; late += 2, early += 2) {
        re = add(re, overRe(at(carrier, late), at(carrier, late + 1), at(carrier, early), at(carrier, early + 1)));
        im = add(im, overIm(at(carrier, late), at(carrier, late + 1), at(carrier, early), at(carrier, early + 1)));
      }
      set(correlation, 2 * lag * GROUPS + group, re);
      set(correlation, (2 * lag + 1) * GROUPS + group, im);
    }
  }
}

function scoreOffset(offset: f32, lags: i32, step: i32): void {
  for (let lag = 0; lag < lags; lag += 4) {
    const turns = mul(all(offset), counting(f32(lag)));
    put4(lagCos, lag, mul(get4(lagWeights, lag), cosTurns(turns)));
    put4(lagSin, lag, mul(get4(lagWeights, lag), sinTurns(turns)));
  }
  for (let group = 0; group < GROUPS; group++) {
    let sum = all(0);
    for (let lag = 1; lag < lags; lag++) {
      const re = at(correlation, 2 * lag * GROUPS + group);
      const im = at(correlation, (2 * lag + 1) * GROUPS + group);
      sum = add(sum, overRe(re, im, getSplat(lagCos, lag), getSplat(lagSin, lag)));
    }
    set(scores, step * GROUPS + group, sum);
  }
}

function refined(index: i32, stride: i32, isInside: bool): f32 {
  if (!isInside) return 0;
  const before = get(scores, index - stride);
  const after = get(scores, index + stride);
  const curvature: f32 = 2 * get(scores, index) - before - after;
  return curvature > 0 ? (0.5 * (after - before)) / curvature : 0;
}

/**
 * The delay (symbols) and frequency offset (tone spacings, within ±`range`) at which the carrier adds up best, if its
 * phase holds for about `span` symbols.
 */
export function alignCarrier(span: i32, range: f32, result: usize): void {
  const lags = min(span + 1, endHeard - firstHeard);
  for (let lag = 0; lag < lags; lag += 4) {
    const fraction = div(counting(f32(lag)), all(f32(span + 1)));
    put4(lagWeights, lag, sub(all(1), fraction));
  }
  const half = min(i32(ceil(range * 2.5 * f32(lags))), MAX_STEPS / 2);
  const offsetStep = range / f32(half);
  for (let step = 0; step <= 2 * half; step++) scoreOffset(f32(step - half) * offsetStep, lags, step);
  let best = 0;
  for (let index = 1; index < (2 * half + 1) * DELAYS; index++)
    if (get(scores, index) > get(scores, best)) best = index;
  const delay = best % DELAYS;
  const step = best / DELAYS;
  put(result, 0, delayAt(f32(delay) + refined(best, 1, delay > 0 && delay < DELAYS - 1)));
  put(result, 1, (f32(step - half) + refined(best, DELAYS, step > 0 && step < 2 * half)) * offsetStep);
}
