// The demodulator: a Kalman smoother follows the path's complex gain without knowing the tones, and gives each cell
// its likelihood from what all the other symbols say. Each SIMD lane holds its own view of the same candidate.
//
// A gain that is known well makes this coherent detection, and one that is not makes it non-coherent. Noise is taken to
// have Student's t distribution, so that a cell hit by a neighbour counts as an erasure and not as a confident error.
import { CELLS, endHeard, firstHeard, MAX_SYMBOLS, MAX_TONES, symbolCount, syncTone, toneCount } from './frame';
import { add, all, at, div, exp2, get, least, log2, most, mul, power, put, set, sub } from './simd';

/** That a symbol holds another tone than the codeword's: the operator changed the message, or a neighbour is louder. */
const STRAY_CHANCE: f32 = 1e-3;
/** That the gain is lost from one symbol to the next. */
const JUMP_CHANCE: f32 = 1e-5;

const cellRe = memory.data(CELLS * 16, 16);
const cellIm = memory.data(CELLS * 16, 16);
const cellNoise = memory.data(CELLS * 16, 16);
/** How unlike plain noise each cell is: the part of its likelihood that does not depend on the gain. */
const cellSurprise = memory.data(CELLS * 16, 16);
/** What the code, or a hypothesis, says of each cell being the one sent. Each symbol's sum to 1. */
export const priors = memory.data(CELLS * 16, 16);
/** What the signal says, up to a factor per symbol. */
export const likelihoods = memory.data(CELLS * 16, 16);

/** What else is known of each cell, as log2 of a likelihood ratio. */
const cellBonus = memory.data(CELLS * 16, 16);
const laneCoherence = memory.data(16, 16);
const laneTail = memory.data(16, 16);
/** Mean (real, imaginary) and variance of the gain at each symbol, from the symbols before it and from those after. */
const fromBefore = memory.data(3 * MAX_SYMBOLS * 16, 16);
const fromAfter = memory.data(3 * MAX_SYMBOLS * 16, 16);
const hindsight = memory.data(3 * MAX_SYMBOLS * 16, 16);
const ratios = memory.data(MAX_TONES * 16, 16);
const inverseSpreads = memory.data(MAX_TONES * 16, 16);
const fits = memory.data(MAX_TONES * 16, 16);

/** `coherence` is the gain's correlation from one symbol to the next, `tail` the noise's degrees of freedom. */
export function loadLane(
  lane: i32,
  cells: usize,
  noise: usize,
  bonus: usize,
  signalPower: f32,
  coherence: f32,
  tail: f32,
): void {
  const scale: f32 = 1 / sqrt(signalPower);
  put(laneCoherence, lane, coherence);
  put(laneTail, lane, tail);
  for (let cell = firstHeard * toneCount; cell < endHeard * toneCount; cell++) {
    put(cellRe, 4 * cell + lane, get(cells, cell) * scale);
    put(cellIm, 4 * cell + lane, get(cells, CELLS + cell) * scale);
    put(cellNoise, 4 * cell + lane, get(noise, cell) * scale * scale);
    put(cellBonus, 4 * cell + lane, get(bonus, cell));
  }
}

/** Once all four lanes are loaded. */
export function prepareLanes(): void {
  const tail = at(laneTail, 0);
  for (let cell = firstHeard * toneCount; cell < endHeard * toneCount; cell++) {
    set(cellSurprise, cell, add(tail, div(power(at(cellRe, cell), at(cellIm, cell)), at(cellNoise, cell))));
  }
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    for (let tone = 0; tone < toneCount; tone++) {
      set(likelihoods, symbol * toneCount + tone, all(1));
      if (syncTone(symbol) >= 0) set(priors, symbol * toneCount + tone, all(tone === syncTone(symbol) ? 1 : 0));
    }
  }
}

/** Fills `out` with each tone's likelihood ratio against noise alone, divided by 2 to the power of the result. */
function weighTones(symbol: i32, gainRe: v128, gainIm: v128, variance: v128, out: usize): v128 {
  const tail = at(laneTail, 0);
  const exponent = add(tail, all(1));
  const row = symbol * toneCount;
  let top = all(-1e9);
  for (let tone = 0; tone < toneCount; tone++) {
    const inverseSpread = div(all(1), add(variance, at(cellNoise, row + tone)));
    const miss = power(sub(at(cellRe, row + tone), gainRe), sub(at(cellIm, row + tone), gainIm));
    const fit = div(all(1), add(tail, mul(miss, inverseSpread)));
    const logRatio = add(at(cellBonus, row + tone), mul(exponent, log2(mul(at(cellSurprise, row + tone), fit))));
    set(inverseSpreads, tone, inverseSpread);
    set(fits, tone, mul(exponent, fit));
    set(out, tone, logRatio);
    top = most(top, logRatio);
  }
  for (let tone = 0; tone < toneCount; tone++) {
    const narrowing = mul(at(cellNoise, row + tone), at(inverseSpreads, tone));
    set(out, tone, mul(narrowing, exp2(sub(at(out, tone), top))));
  }
  return top;
}

/** What all of a symbol's likelihoods are raised by. */
function strayChance(row: usize): v128 {
  let sum = all(0);
  for (let tone = 0; tone < toneCount; tone++) sum = add(sum, at(row, tone));
  return mul(sum, all(STRAY_CHANCE));
}

/** One filter, in either direction. Returns log2 of the likelihood of all cells, against noise alone. */
function sweep(first: i32, direction: i32, predictions: usize): v128 {
  const coherence = at(laneCoherence, 0);
  const kept = mul(coherence, coherence);
  let gainRe = all(0);
  let gainIm = all(0);
  let variance = all(1);
  let evidence = all(0);
  for (let symbol = first; symbol >= firstHeard && symbol < endHeard; symbol += direction) {
    set(predictions, 3 * symbol, gainRe);
    set(predictions, 3 * symbol + 1, gainIm);
    set(predictions, 3 * symbol + 2, variance);
    const top = weighTones(symbol, gainRe, gainIm, variance, ratios);
    // Each tone would move the gain its own way; the mixture is replaced by one Gaussian of the same moments.
    // One more case leaves the gain unknown again: the path has jumped, or the audio has dropped out.
    const lost = mul(all(JUMP_CHANCE), exp2(least(sub(all(0), top), all(60))));
    let sum = add(lost, all(1e-30));
    let moveRe = mul(sub(all(0), lost), gainRe);
    let moveIm = mul(sub(all(0), lost), gainIm);
    let spread = mul(lost, add(power(gainRe, gainIm), sub(all(1), variance)));
    for (let tone = 0, cell = symbol * toneCount; tone < toneCount; tone++, cell++) {
      const weight = mul(at(ratios, tone), at(priors, cell));
      const trust = mul(mul(variance, at(inverseSpreads, tone)), least(at(fits, tone), all(1)));
      const stepRe = mul(trust, sub(at(cellRe, cell), gainRe));
      const stepIm = mul(trust, sub(at(cellIm, cell), gainIm));
      sum = add(sum, weight);
      moveRe = add(moveRe, mul(weight, stepRe));
      moveIm = add(moveIm, mul(weight, stepIm));
      spread = add(spread, mul(weight, sub(power(stepRe, stepIm), mul(trust, variance))));
    }
    evidence = add(evidence, add(top, log2(sum)));
    const scale = div(all(1), sum);
    moveRe = mul(moveRe, scale);
    moveIm = mul(moveIm, scale);
    const updated = most(add(variance, sub(mul(spread, scale), power(moveRe, moveIm))), all(0));
    gainRe = mul(coherence, add(gainRe, moveRe));
    gainIm = mul(coherence, add(gainIm, moveIm));
    variance = least(add(mul(kept, updated), sub(all(1), kept)), all(1));
  }
  return evidence;
}

function combine(later: usize): void {
  for (let symbol = firstHeard; symbol < endHeard; symbol++) {
    if (syncTone(symbol) >= 0) continue;
    const before = div(all(1), at(fromBefore, 3 * symbol + 2));
    const after = div(all(1), at(later, 3 * symbol + 2));
    // Both filters began from the gain's own distribution, which must count only once.
    const variance = div(all(1), sub(add(before, after), all(1)));
    const gainRe = add(mul(before, at(fromBefore, 3 * symbol)), mul(after, at(later, 3 * symbol)));
    const gainIm = add(mul(before, at(fromBefore, 3 * symbol + 1)), mul(after, at(later, 3 * symbol + 1)));
    const row = likelihoods + usize(16 * symbol * toneCount);
    weighTones(symbol, mul(gainRe, variance), mul(gainIm, variance), variance, row);
    const stray = strayChance(row);
    for (let tone = 0; tone < toneCount; tone++) set(row, tone, add(at(row, tone), stray));
  }
}

/** Writes, per lane, log2 of how much likelier the cells are with a signal that follows the priors than with none. */
export function trackForward(evidence: usize): void {
  set(evidence, 0, sweep(firstHeard, 1, fromBefore));
}

/** After `trackForward`, fills `likelihoods`. */
export function trackBackward(): void {
  sweep(endHeard - 1, -1, fromAfter);
  combine(fromAfter);
}

export function keepHindsight(): void {
  memory.copy(hindsight, fromAfter, 3 * MAX_SYMBOLS * 16);
}

/** In place of `trackBackward`: each symbol's likelihoods then depend on the priors of earlier symbols only. */
export function useHindsight(): void {
  combine(hindsight);
}
