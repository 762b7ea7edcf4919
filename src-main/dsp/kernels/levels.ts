// Signal power, and noise power cell by cell, found together with a first guess of which tones were sent.
import { endHeard, firstHeard, MAX_SYMBOLS, MAX_TONES, syncTone, toneCount } from './frame';
import {
  add,
  all,
  div,
  EULER_BITS,
  exp2,
  get,
  get4,
  largest,
  least,
  log2,
  most,
  mul,
  put,
  put4,
  sub,
  total,
} from './simd';
import { cellPowers } from './tone-matrix';

/** Powers above this many times the noise count as this many, so that a few hits by a neighbour do not raise it. */
const CLIP: f32 = 4;
/** The mean of an exponential variable that is clipped there. */
const CLIPPED_MEAN: f32 = 0.9817;

/** What a weak signal's own cells add to the mean logarithm of all of them. */
const SIGNAL_BIAS_BITS: f32 = 0.13;
/** Degrees of freedom of the noise in the first guess. */
const GUESS_TAIL: f32 = 8;
/** Chance alone moves one tone's level, measured over a frame, by about this ratio. */
const TONE_CHANCE_RATIO: f32 = 1.2;
/** A symbol's level comes from few cells, so it is smoothed with its neighbours' and believed only in part... */
const NEIGHBOUR_WEIGHT: f32 = 0.2;
const SYMBOL_TRUST: f32 = 0.3;
const QUIETEST_SYMBOL: f32 = 0.7;
/** ... except for what lies above twice the usual level, which is a burst. */
const BURST_TRUST: f32 = 0.5;
/** One loud cell is more likely a neighbour's tone than noise in the whole symbol. */
const STRONGEST_DISCOUNT: f32 = 0.5;

const toneLevels = memory.data(MAX_TONES * 4, 16);
const symbolLevels = memory.data((MAX_SYMBOLS + 2) * 4, 16);

let noisePower: f32 = 1;
export let signalPower: f32 = 1;

/** A start that strong signals do not upset: the geometric mean for the noise, the sync tones for the signal. */
function guessLevels(cells: usize, noise: usize): void {
  let logSum = all(0);
  for (let cell = firstHeard * toneCount; cell < endHeard * toneCount; cell += 4) {
    logSum = add(logSum, log2(add(cellPowers(cells, cell), all(1e-9))));
  }
  noisePower = Mathf.pow(2, total(logSum) / f32((endHeard - firstHeard) * toneCount) + EULER_BITS - SIGNAL_BIAS_BITS);
  let syncSum: f32 = 0;
  let syncCount: f32 = 0;
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    if (syncTone(symbol) < 0) continue;
    syncSum += f32x4.extract_lane(cellPowers(cells, symbol * toneCount + syncTone(symbol)), 0);
    syncCount++;
  }
  signalPower = max<f32>(syncSum / max<f32>(syncCount, 1) - noisePower, noisePower);
  for (let cell = firstHeard * toneCount; cell < endHeard * toneCount; cell += 4) put4(noise, cell, all(noisePower));
}

function powerBits(powers: v128, quiet: v128, signal: f32, tail: f32): v128 {
  const loud = add(quiet, all(signal));
  const scaled = mul(powers, all(1 / tail));
  const surprise = log2(div(add(all(1), div(scaled, quiet)), add(all(1), div(scaled, loud))));
  return add(log2(div(quiet, loud)), mul(all(tail + 1), surprise));
}

/** The chance that each cell is the one sent, from its power alone. */
function guessTones(cells: usize, noise: usize, chances: usize): void {
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    const row = symbol * toneCount;
    if (syncTone(symbol) >= 0) {
      for (let cell = row; cell < row + toneCount; cell += 4) put4(chances, cell, all(0));
      put(chances, row + syncTone(symbol), 1);
      continue;
    }
    let sum = all(0);
    for (let cell = row; cell < row + toneCount; cell += 4) {
      const ratio = exp2(
        least(powerBits(cellPowers(cells, cell), get4(noise, cell), signalPower, GUESS_TAIL), all(100)),
      );
      put4(chances, cell, ratio);
      sum = add(sum, ratio);
    }
    const scale = all(1 / total(sum));
    for (let cell = row; cell < row + toneCount; cell += 4) put4(chances, cell, mul(get4(chances, cell), scale));
  }
}

function measureToneLevels(cells: usize, noise: usize, chances: usize): void {
  for (let tone = 0; tone < toneCount; tone += 4) {
    let sum = all(0);
    let count = all(1e-3);
    for (let symbol = firstHeard; symbol < endHeard; symbol++) {
      const cell = symbol * toneCount + tone;
      // A tone that a carrier sits on looks sent in every symbol; its sync symbols still show the carrier.
      const empty = sub(all(1), get4(chances, cell));
      sum = add(sum, mul(empty, least(cellPowers(cells, cell), mul(all(CLIP), get4(noise, cell)))));
      count = add(count, empty);
    }
    put4(toneLevels, tone, add(div(sum, mul(count, all(CLIPPED_MEAN))), all(1e-9)));
  }
  let inverseSum = all(0);
  for (let tone = 0; tone < toneCount; tone += 4) inverseSum = add(inverseSum, div(all(1), get4(toneLevels, tone)));
  noisePower = f32(toneCount) / total(inverseSum);
  // Levels within chance of the mean are taken to be the mean.
  for (let tone = 0; tone < toneCount; tone += 4) {
    const level = get4(toneLevels, tone);
    put4(
      toneLevels,
      tone,
      least(most(all(noisePower), mul(level, all(1 / TONE_CHANCE_RATIO))), mul(level, all(TONE_CHANCE_RATIO))),
    );
  }
}

function measureSymbolLevels(cells: usize, chances: usize): void {
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    let sum = all(0);
    let strongest = all(0);
    for (let tone = 0; tone < toneCount; tone += 4) {
      const cell = symbol * toneCount + tone;
      const stray = mul(sub(all(1), get4(chances, cell)), div(cellPowers(cells, cell), get4(toneLevels, tone)));
      sum = add(sum, stray);
      strongest = most(strongest, stray);
    }
    put(
      symbolLevels,
      symbol + 1,
      (total(sum) - STRONGEST_DISCOUNT * largest(strongest)) / (f32(toneCount - 1) - STRONGEST_DISCOUNT * 2),
    );
  }
  put(symbolLevels, firstHeard, get(symbolLevels, firstHeard + 1));
  put(symbolLevels, endHeard + 1, get(symbolLevels, endHeard));
}

function refineLevels(cells: usize, noise: usize, chances: usize): void {
  measureToneLevels(cells, noise, chances);
  measureSymbolLevels(cells, chances);
  let excess = all(0);
  let weights = all(0);
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    const neighbours = get(symbolLevels, symbol) + get(symbolLevels, symbol + 2);
    const measured: f32 = (1 - 2 * NEIGHBOUR_WEIGHT) * get(symbolLevels, symbol + 1) + NEIGHBOUR_WEIGHT * neighbours;
    const level = all(
      max<f32>(QUIETEST_SYMBOL, 1 + SYMBOL_TRUST * (measured - 1) + BURST_TRUST * max<f32>(0, measured - 2)),
    );
    for (let tone = 0; tone < toneCount; tone += 4) {
      const cell = symbol * toneCount + tone;
      const cellNoise = mul(level, get4(toneLevels, tone));
      put4(noise, cell, cellNoise);
      const weight = div(get4(chances, cell), add(cellNoise, all(signalPower)));
      const capped = least(cellPowers(cells, cell), mul(all(CLIP), add(cellNoise, all(signalPower))));
      excess = add(excess, mul(weight, sub(capped, cellNoise)));
      weights = add(weights, weight);
    }
  }
  signalPower = max<f32>(total(excess) / total(weights), 0.5 * noisePower);
}

/** Fills `noise` and `chances`, and sets `signalPower` and `noisePower`. */
export function estimateLevels(cells: usize, noise: usize, chances: usize, rounds: i32): void {
  guessLevels(cells, noise);
  for (let round = 0; round < rounds; round++) {
    guessTones(cells, noise, chances);
    refineLevels(cells, noise, chances);
  }
}

/** Writes log2 of how much likelier each cell is if it holds a signal of the given power and any phase. */
export function weighPowers(cells: usize, noise: usize, power: f32, tail: f32, bits: usize): void {
  for (let cell = firstHeard * toneCount; cell < endHeard * toneCount; cell += 4) {
    put4(bits, cell, powerBits(cellPowers(cells, cell), get4(noise, cell), power, tail));
  }
}
