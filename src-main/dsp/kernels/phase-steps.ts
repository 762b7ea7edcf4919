// Differential PSK, detected over a whole burst: a forward-backward pass over 32 phases of the carrier, which steps by
// quarter turns with the data and wanders with the channel.
import {
  add,
  all,
  at,
  cosTurns,
  counting,
  exp2,
  get,
  get4,
  getSplat,
  mul,
  put,
  set,
  sinTurns,
  sub,
  total,
} from './simd';

const PHASES = 32;
const VECTORS = PHASES / 4;
const VECTORS_PER_QUARTER = VECTORS / 4;
const MOST_SYMBOLS = 336;
/** The chance of a jump to any one phase, as in a deep fade or a crash of static. */
const JUMP: f32 = 2e-7;

const cosines = memory.data(4 * PHASES, 16);
const sines = memory.data(4 * PHASES, 16);
const likelihoods = memory.data(4 * PHASES * MOST_SYMBOLS, 16);
/** The phase just before each step, by all that came before it. */
const befores = memory.data(4 * PHASES * MOST_SYMBOLS, 16);
const after = memory.data(4 * PHASES, 16);
/** With a copy of each end beyond the other. */
const ring = memory.data(4 * (PHASES + 8), 16) + 16;

/** Lets the phase in `ring` wander, and scales it to a sum of 1. */
function wander(chance: f32, out: usize): void {
  let sum = all(0);
  for (let index = 0; index < VECTORS; index++) sum = add(sum, at(ring, index));
  const scale = f32(1) / total(sum);
  v128.store(ring - 16, at(ring, VECTORS - 1));
  set(ring, VECTORS, at(ring, 0));
  for (let index = 0; index < VECTORS; index++) {
    const sides = add(get4(ring - 4, 4 * index), get4(ring + 4, 4 * index));
    const moved = add(mul(sides, all(chance * scale)), mul(at(ring, index), all((1 - 2 * chance) * scale)));
    set(out, index, add(moved, all(JUMP)));
  }
}

/** Into `ring`: the phase after a step with these chances, forward (1) or back (−1). */
function step(from: usize, chances: usize, direction: i32): void {
  for (let index = 0; index < VECTORS; index++) {
    let sum = all(0);
    for (let turn = 0; turn < 4; turn++) {
      const source = (index - direction * turn * VECTORS_PER_QUARTER) & (VECTORS - 1);
      sum = add(sum, mul(at(from, source), getSplat(chances, turn)));
    }
    set(ring, index, sum);
  }
}

function weigh(phases: usize, symbol: i32): void {
  for (let index = 0; index < VECTORS; index++)
    set(phases, index, mul(at(phases, index), at(likelihoods, symbol * VECTORS + index)));
}

function weighSymbols(re: usize, im: usize, count: i32): void {
  for (let index = 0; index < VECTORS; index++) {
    const turns = mul(counting(f32(index << 2)), all(f32(1) / f32(PHASES)));
    set(cosines, index, cosTurns(turns));
    set(sines, index, sinTurns(turns));
  }
  for (let symbol = 0; symbol < count; symbol++) {
    const x = get(re, symbol);
    const y = get(im, symbol);
    const size = all(sqrt<f32>(x * x + y * y));
    for (let index = 0; index < VECTORS; index++) {
      const along = add(mul(at(cosines, index), all(x)), mul(at(sines, index), all(y)));
      set(likelihoods, symbol * VECTORS + index, exp2(sub(along, size)));
    }
  }
}

/**
 * A symbol's length is the base-2 logarithm of how much likelier its own phase is than one at right angles. `wanders` is
 * the chance, up to 1/3, of a move to each neighbouring phase before each symbol. `chances` has four for the step into each
 * symbol, 0 to 3 quarter turns, and `evidence` gets what all else says of the same.
 */
export function weighPhaseSteps(
  re: usize,
  im: usize,
  wanders: usize,
  count: i32,
  chances: usize,
  evidence: usize,
): void {
  weighSymbols(re, im, count);
  for (let index = 0; index < VECTORS; index++) set(ring, index, at(likelihoods, index));
  for (let symbol = 1; symbol < count; symbol++) {
    const before = befores + usize(4 * PHASES * symbol);
    wander(get(wanders, symbol), before);
    step(before, chances + usize(16 * symbol), 1);
    weigh(ring, symbol);
  }
  for (let index = 0; index < VECTORS; index++) set(after, index, at(likelihoods, (count - 1) * VECTORS + index));
  for (let symbol = count - 1; symbol > 0; symbol--) {
    for (let turn = 0; turn < 4; turn++) {
      let sum = all(0);
      for (let index = 0; index < VECTORS; index++) {
        const target = (index + turn * VECTORS_PER_QUARTER) & (VECTORS - 1);
        sum = add(sum, mul(at(befores, symbol * VECTORS + index), at(after, target)));
      }
      put(evidence, 4 * symbol + turn, total(sum));
    }
    step(after, chances + usize(16 * symbol), -1);
    wander(get(wanders, symbol), after);
    weigh(after, symbol - 1);
  }
}
