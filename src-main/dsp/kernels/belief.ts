// Belief propagation (sum-product, layered) on a code whose every bit is in three checks, four words at a time.
// It works on odds, P(0) / P(1), and so needs no logarithm or tanh.
import { add, all, at, div, getInt, least, log2, most, mul, set, sub } from './simd';

const MAX_BITS = 176;
const MAX_CHECK_SIZE = 8;
/** Keeps a check's message below about 20 000 to 1, so that products of four fit a float. */
const MAX_CERTAINTY: f32 = 0.9999;

/** What each check tells each bit, at 4·bit + 0 to 2; and at 4·bit + 3 what the bit is told from outside the code. */
const messages = memory.data(4 * MAX_BITS * 16, 16);
const inward = memory.data(MAX_CHECK_SIZE * 16, 16);
const productsBefore = memory.data(MAX_CHECK_SIZE * 16, 16);

let bitCount = 0;
let checkCount = 0;
let checkStarts: usize = 0;
let edges: usize = 0;

/** Check c has the edges from `starts[c]` up to `starts[c + 1]`; an edge is its index in `messages`. */
export function setParityChecks(bits: i32, checks: i32, starts: usize, edgeTable: usize): void {
  bitCount = bits;
  checkCount = checks;
  checkStarts = starts;
  edges = edgeTable;
}

export function resetBeliefs(): void {
  for (let index = 0; index < 4 * bitCount; index++) set(messages, index, all(1));
}

function fromChecks(bit: i32): v128 {
  return mul(mul(at(messages, 4 * bit), at(messages, 4 * bit + 1)), at(messages, 4 * bit + 2));
}

function updateCheck(first: i32, size: i32): void {
  let product = all(MAX_CERTAINTY);
  for (let index = 0; index < size; index++) {
    const edge = getInt(edges, first + index);
    const odds = mul(mul(at(messages, edge ^ 1), at(messages, edge ^ 2)), at(messages, edge ^ 3));
    const bias = div(sub(odds, all(1)), add(odds, all(1)));
    set(inward, index, bias);
    set(productsBefore, index, product);
    product = mul(product, bias);
  }
  product = all(1);
  for (let index = size - 1; index >= 0; index--) {
    const others = mul(product, at(productsBefore, index));
    set(messages, getInt(edges, first + index), div(add(all(1), others), sub(all(1), others)));
    product = mul(product, at(inward, index));
  }
}

/** Takes in what was `heard` and what is `assumed` of each bit, keeping the checks' messages. */
export function informBits(heard: usize, assumed: usize): void {
  for (let bit = 0; bit < bitCount; bit++) set(messages, 4 * bit + 3, mul(at(heard, bit), at(assumed, bit)));
}

/** One round over all checks. Writes each bit's log2 odds, and returns a mask of the lanes that hold a codeword. */
export function propagateBeliefs(beliefs: usize): i32 {
  for (let check = 0; check < checkCount; check++) {
    updateCheck(getInt(checkStarts, check), getInt(checkStarts, check + 1) - getInt(checkStarts, check));
  }
  for (let bit = 0; bit < bitCount; bit++) set(beliefs, bit, log2(mul(fromChecks(bit), at(messages, 4 * bit + 3))));
  let failing = 0;
  for (let check = 0; check < checkCount && failing !== 15; check++) {
    let signs = all(0);
    for (let edge = getInt(checkStarts, check); edge < getInt(checkStarts, check + 1); edge++) {
      signs = v128.xor(signs, at(beliefs, getInt(edges, edge) >> 2));
    }
    failing |= i32x4.bitmask(signs);
  }
  return failing ^ 15;
}

/** What the code and the assumptions say of each bit, leaving out what was heard of that bit itself. */
export function extrinsicOdds(assumed: usize, odds: usize): void {
  for (let bit = 0; bit < bitCount; bit++) {
    set(odds, bit, least(most(mul(fromChecks(bit), at(assumed, bit)), all(1e-9)), all(1e9)));
  }
}

/** average = keep · average + (1 − keep) · beliefs. Beliefs that swing from round to round are not to be trusted. */
export function averageBeliefs(beliefs: usize, keep: f32, average: usize): void {
  for (let bit = 0; bit < bitCount; bit++) {
    set(average, bit, add(mul(all(keep), at(average, bit)), mul(all(1 - keep), at(beliefs, bit))));
  }
}
