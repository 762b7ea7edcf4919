// A soft Viterbi decoder for codes of rate 1/2, run forward and then back so that its output is soft too.
// A state holds the newest bit lowest. Both generators must use the newest and the oldest bit.
import { add, all, at, get, getSplat, largest, most, mul, put, set, sub } from './simd';

const MOST_STATES = 256;
const NEVER: f32 = -1e30;

const later = memory.data(4 * MOST_STATES, 16);
const earlier = memory.data(4 * MOST_STATES, 16);

let vectors = 0;
let signs: usize = 0;

/** `signTable` has, for a 0 after each state of the lower half, the first output as ±1; and then likewise the second. */
export function setConvolution(states: i32, signTable: usize): void {
  vectors = states / 4;
  signs = signTable;
}

function favourZero(metrics: usize, favour: f32): void {
  for (let index = 0; index < vectors; index++) set(metrics, index, all(0));
  put(metrics, 0, favour);
}

function branch(index: i32, first: v128, second: v128): v128 {
  return add(mul(at(signs, index), first), mul(at(signs, vectors / 2 + index), second));
}

function runForward(odds: usize, steps: i32, paths: usize): void {
  const half = vectors / 2;
  for (let step = 0; step < steps; step++) {
    const first = mul(getSplat(odds, 2 * step), all(0.5));
    const second = mul(getSplat(odds, 2 * step + 1), all(0.5));
    const from = step * vectors;
    for (let index = 0; index < half; index++) {
      const gain = branch(index, first, second);
      const low = at(paths, from + index);
      const high = at(paths, from + half + index);
      const zero = most(add(low, gain), sub(high, gain));
      const one = most(sub(low, gain), add(high, gain));
      set(paths, from + vectors + 2 * index, v128.shuffle<f32>(zero, one, 0, 4, 1, 5));
      set(paths, from + vectors + 2 * index + 1, v128.shuffle<f32>(zero, one, 2, 6, 3, 7));
    }
  }
}

/**
 * All are logarithms of the odds of a 0: `odds` of the coded bits as heard, `coded` of the same after decoding, and
 * `inputs` of the encoder's. Both ends are free, with state 0 favoured by `favour`. `paths` is room for (steps + 1) × states.
 */
export function decodeConvolution(
  odds: usize,
  steps: i32,
  favour: f32,
  paths: usize,
  coded: usize,
  inputs: usize,
): void {
  const half = vectors / 2;
  favourZero(paths, favour);
  runForward(odds, steps, paths);
  favourZero(later, favour);
  for (let step = steps - 1; step >= 0; step--) {
    const first = all(0.5 * get(odds, 2 * step));
    const second = all(0.5 * get(odds, 2 * step + 1));
    let firstZero = all(NEVER);
    let firstOne = firstZero;
    let secondZero = firstZero;
    let secondOne = firstZero;
    let inputZero = firstZero;
    let inputOne = firstZero;
    for (let index = 0; index < half; index++) {
      const gain = branch(index, first, second);
      const afterZero = v128.shuffle<f32>(at(later, 2 * index), at(later, 2 * index + 1), 0, 2, 4, 6);
      const afterOne = v128.shuffle<f32>(at(later, 2 * index), at(later, 2 * index + 1), 1, 3, 5, 7);
      const low = at(paths, step * vectors + index);
      const high = at(paths, step * vectors + half + index);
      set(earlier, index, most(add(afterZero, gain), sub(afterOne, gain)));
      set(earlier, half + index, most(sub(afterZero, gain), add(afterOne, gain)));
      const lowZero = add(add(low, afterZero), gain);
      const highOne = add(add(high, afterOne), gain);
      const lowOne = sub(add(low, afterOne), gain);
      const highZero = sub(add(high, afterZero), gain);
      // Two of the four branches give the outputs of the table, and the other two their opposites.
      const same = most(lowZero, highOne);
      const opposite = most(lowOne, highZero);
      const isFirstZero = f32x4.gt(at(signs, index), all(0));
      const isSecondZero = f32x4.gt(at(signs, half + index), all(0));
      firstZero = most(firstZero, v128.bitselect(same, opposite, isFirstZero));
      firstOne = most(firstOne, v128.bitselect(opposite, same, isFirstZero));
      secondZero = most(secondZero, v128.bitselect(same, opposite, isSecondZero));
      secondOne = most(secondOne, v128.bitselect(opposite, same, isSecondZero));
      inputZero = most(inputZero, most(lowZero, highZero));
      inputOne = most(inputOne, most(lowOne, highOne));
    }
    for (let index = 0; index < vectors; index++) set(later, index, at(earlier, index));
    put(coded, 2 * step, largest(firstZero) - largest(firstOne));
    put(coded, 2 * step + 1, largest(secondZero) - largest(secondOne));
    put(inputs, step, largest(inputZero) - largest(inputOne));
  }
}
