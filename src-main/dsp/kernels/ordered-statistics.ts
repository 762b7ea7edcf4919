// Ordered-statistics decoding: solve for the codeword that agrees with the surest independent bits, then try flipping
// a few of those. A word is up to 192 bits: bit i is bit i & 63 of its 64-bit part i >> 6.
import { all, get, getInt, log2, put, putInt } from './simd';

const MAX_BITS = 192;
const MAX_ROWS = 96;
const WORD_BYTES = 32;
/** A flip costs its rank from the least sure bit, plus this: two flips are less likely than one of twice the rank. */
const FLIP_COST = 12;
/** A wrong codeword differs in about 32 of the 64 screening bits; the right one seldom in more than this. */
const MAX_SCREEN_ERRORS: u64 = 19;
const SCREEN_OPEN_ROWS = 2;
/** A bit's weight is its log odds, in quarters of a bit up to 16 bits. */
const STEPS_PER_BIT: f32 = 4;
const WEIGHT_DIGITS = 6;
export const BEST_WORDS = 4;

const rows = memory.data(MAX_ROWS * WORD_BYTES, 16);
const order = memory.data(MAX_BITS * 4, 16);
const screenBits = memory.data(64 * 4, 16);
const screens = memory.data(MAX_ROWS * 8, 16);
const keys = memory.data((MAX_BITS + 4) * 4, 16);
const weightPlanes = memory.data(WEIGHT_DIGITS * WORD_BYTES, 16);
const flips = memory.data(16 * 4, 16);
const believed = memory.data(WORD_BYTES, 16);
const heardWord = memory.data(WORD_BYTES, 16);
const baseWord = memory.data(WORD_BYTES, 16);
const trial = memory.data(WORD_BYTES, 16);

let basis: usize = 0;
let rowCount = 0;
let bitCount = 0;
let bestWords: usize = 0;
let bestCosts: usize = 0;

export function setGenerator(words: usize, dimension: i32, bits: i32): void {
  basis = words;
  rowCount = dimension;
  bitCount = bits;
}

function row(index: i32): usize {
  return rows + usize(index * WORD_BYTES);
}
function bitOf(word: usize, bit: i32): i32 {
  return (i32(load<u8>(word + usize(bit >> 3))) >> (bit & 7)) & 1;
}
function setBit(word: usize, bit: i32, value: i32): void {
  store<u8>(word + usize(bit >> 3), i32(load<u8>(word + usize(bit >> 3))) | (value << (bit & 7)));
}
function addWord(to: usize, word: usize): void {
  v128.store(to, v128.xor(v128.load(to), v128.load(word)));
  v128.store(to, v128.xor(v128.load(to, 16), v128.load(word, 16)), 16);
}

/** Surest first. A key is the float's own bits with the position in the lowest eight, so no two are equal. */
function sortBits(beliefs: usize): void {
  for (let bit = 0; bit < bitCount; bit++) putInt(keys, bit, (getInt(beliefs, 4 * bit) & 0x7fffff00) | bit);
  for (let bit = bitCount; bit < bitCount + 4; bit++) putInt(keys, bit, 0);
  for (let bit = 0; bit < bitCount; bit++) {
    const key = i32x4.splat(getInt(keys, bit));
    let above = i32x4.splat(0);
    for (let other = 0; other < bitCount; other += 4) {
      above = i32x4.sub(above, i32x4.gt_s(v128.load(keys + usize(4 * other)), key));
    }
    above = i32x4.add(above, v128.shuffle<i32>(above, above, 2, 3, 0, 1));
    putInt(order, i32x4.extract_lane(above, 0) + i32x4.extract_lane(above, 1), bit);
  }
}

/** Gauss-Jordan elimination, in which row 0 gets the least sure pivot. The surest other bits become the screen. */
function eliminate(): void {
  memory.copy(rows, basis, rowCount * WORD_BYTES);
  memory.fill(baseWord, 0, WORD_BYTES);
  let open = rowCount;
  let screened = 0;
  for (let rank = 0; rank < bitCount && (open > 0 || screened < 64); rank++) {
    const bit = getInt(order, rank);
    let found = open - 1;
    while (found >= 0 && bitOf(row(found), bit) === 0) found--;
    if (found < 0) {
      // A bit that the surest ones already fix is the same in nearly every trial, and would screen out nothing.
      if (screened < 64 && (open <= SCREEN_OPEN_ROWS || bitCount - rank - open <= 64 - screened))
        putInt(screenBits, screened++, bit);
      continue;
    }
    open--;
    const low = v128.load(row(found));
    const high = v128.load(row(found), 16);
    for (let other = 0; other < rowCount; other++) {
      const mask = i32x4.splat(-bitOf(row(other), bit));
      v128.store(row(other), v128.xor(v128.load(row(other)), v128.and(mask, low)));
      v128.store(row(other), v128.xor(v128.load(row(other), 16), v128.and(mask, high)), 16);
    }
    v128.store(row(found), v128.load(row(open)));
    v128.store(row(found), v128.load(row(open), 16), 16);
    v128.store(row(open), low);
    v128.store(row(open), high, 16);
    if (bitOf(baseWord, bit) !== bitOf(believed, bit)) addWord(baseWord, row(open));
  }
}

function screenOf(word: usize): u64 {
  let screen: u64 = 0;
  for (let index = 0; index < 64; index++) screen = (screen << 1) | u64(bitOf(word, getInt(screenBits, index)));
  return screen;
}

/** The sum of the weights of the bits that differ from what was heard, a binary digit of all weights at a time. */
function costOf(word: usize): f32 {
  const first = load<u64>(word) ^ load<u64>(heardWord);
  const second = load<u64>(word, 8) ^ load<u64>(heardWord, 8);
  const third = load<u64>(word, 16) ^ load<u64>(heardWord, 16);
  let cost: u64 = 0;
  for (let digit = WEIGHT_DIGITS - 1; digit >= 0; digit--) {
    const plane = weightPlanes + usize(digit * WORD_BYTES);
    cost =
      2 * cost +
      popcnt(first & load<u64>(plane)) +
      popcnt(second & load<u64>(plane, 8)) +
      popcnt(third & load<u64>(plane, 16));
  }
  return f32(i32(cost));
}

/** Weighs the codeword of the first `depth` flips against what was heard, and keeps it if it is among the best. */
function consider(depth: i32): void {
  v128.store(trial, v128.load(baseWord));
  v128.store(trial, v128.load(baseWord, 16), 16);
  for (let index = 0; index < depth; index++) addWord(trial, row(getInt(flips, index)));
  const cost = costOf(trial);
  let place = BEST_WORDS;
  while (place > 0 && cost < get(bestCosts, place - 1)) place--;
  if (place === BEST_WORDS) return;
  const worse = BEST_WORDS - 1 - place;
  memory.copy(bestCosts + usize(4 * (place + 1)), bestCosts + usize(4 * place), 4 * worse);
  const word = bestWords + usize(place * WORD_BYTES);
  memory.copy(word + WORD_BYTES, word, worse * WORD_BYTES);
  memory.copy(word, trial, WORD_BYTES);
  put(bestCosts, place, cost);
}

function tryFlips(first: i32, budget: i32, depth: i32, errors: u64): void {
  const end = min(rowCount, budget - FLIP_COST + 1);
  for (let index = first; index < end; index++) {
    if (popcnt(errors ^ load<u64>(screens + usize(8 * index))) > MAX_SCREEN_ERRORS) continue;
    putInt(flips, depth, index);
    consider(depth + 1);
  }
  for (let index = first; index < end && 2 * (index + FLIP_COST) < budget; index++) {
    putInt(flips, depth, index);
    tryFlips(index + 1, budget - index - FLIP_COST, depth + 1, errors ^ load<u64>(screens + usize(8 * index)));
  }
}

/**
 * `beliefs` (log odds) choose the bits to trust, and `heard` times `assumed` (odds) judge the results; all three point
 * at one lane of four. Writes the `BEST_WORDS` best codewords and their costs, which stay infinite if there are fewer.
 */
export function decodeOrdered(
  beliefs: usize,
  heard: usize,
  assumed: usize,
  budget: i32,
  words: usize,
  costs: usize,
): void {
  bestWords = words;
  bestCosts = costs;
  for (let place = 0; place < BEST_WORDS; place++) put(costs, place, Infinity);
  sortBits(beliefs);
  memory.fill(believed, 0, WORD_BYTES);
  memory.fill(heardWord, 0, WORD_BYTES);
  memory.fill(weightPlanes, 0, WEIGHT_DIGITS * WORD_BYTES);
  for (let bit = 0; bit < bitCount; bit++) {
    const odds = get(heard, 4 * bit) * get(assumed, 4 * bit);
    setBit(believed, bit, i32(get(beliefs, 4 * bit) < 0));
    setBit(heardWord, bit, i32(odds < 1));
    const weight = min(
      i32(nearest(STEPS_PER_BIT * abs(f32x4.extract_lane(log2(all(odds)), 0)))),
      (1 << WEIGHT_DIGITS) - 1,
    );
    for (let digit = 0; digit < WEIGHT_DIGITS; digit++)
      setBit(weightPlanes + usize(digit * WORD_BYTES), bit, (weight >> digit) & 1);
  }
  eliminate();
  for (let index = 0; index < rowCount; index++) store<u64>(screens + usize(8 * index), screenOf(row(index)));
  consider(0);
  tryFlips(0, budget, 0, screenOf(baseWord) ^ screenOf(believed));
}
