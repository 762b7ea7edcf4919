// Soft bits to symbols: both copies of each are weighed together, and the ECC chooses among what they leave open.
import { DSC_ENDINGS } from '../../../src-shared/dsc.ts';
import { peakIndex, sum } from '../../dsp/statistics.ts';
import { chanceOf } from '../fsk/odds.ts';
import { CHARACTER_BITS, CHARACTERS, SYMBOLS } from './code.ts';

/** The chance that a copy is ruined in a way that its soft bits do not show. */
const RUIN = 0.002;
/** The most that the chance of a wrong call may be. The soft bits are cautious, so the true share is far lower. */
const MOST_RISK = 0.02;
/** The ECC may overrule the soft bits, but not by more than these odds. */
const MOST_OVERRULED = 2000;
const NEGLIGIBLE = 1e-9;
const ENDINGS = Object.keys(DSC_ENDINGS).map(Number);

/** How much likelier than random bits it is that this symbol begins at `from`. `odds` are those of a 1. */
export function weightOf(symbol: number, odds: readonly number[], from: number, sign = 1): number {
  let weight = 1;
  for (let bit = 0; bit < CHARACTER_BITS; bit++)
    weight *= 2 * chanceOf((CHARACTERS[symbol]![bit] === 1 ? sign : -sign) * (odds[from + bit] ?? 0));
  return weight + RUIN;
}

/** For every symbol, from all the places where a copy of it begins. */
export function weightsOf(odds: readonly number[], places: readonly number[], sign: number): Float64Array {
  const weights = new Float64Array(SYMBOLS).fill(1);
  for (const from of places) {
    const ofOnes = Array.from({ length: CHARACTER_BITS }, (_, bit) => 2 * chanceOf(sign * (odds[from + bit] ?? 0)));
    for (let symbol = 0; symbol < SYMBOLS; symbol++) {
      let weight = 1;
      for (let bit = 0; bit < CHARACTER_BITS; bit++)
        weight *= CHARACTERS[symbol]![bit] === 1 ? ofOnes[bit]! : 2 - ofOnes[bit]!;
      weights[symbol]! *= weight + RUIN;
    }
  }
  return weights;
}

export const endingWeight = (weights: Float64Array): number => sum(ENDINGS.map((symbol) => weights[symbol]!));

export const only = (allowed: (symbol: number) => boolean, weights: Float64Array): Float64Array =>
  weights.map((weight, symbol) => (allowed(symbol) ? weight : 0));

/** The likeliest symbols whose XOR is 0, or null if they are in doubt. The last is the ECC. */
export function checkedSymbols(places: readonly Float64Array[]): number[] | null {
  // Indexed by the XOR so far: the best way to it, and all ways together. The best of all, unchecked, counts 1.
  let best = new Float64Array(SYMBOLS).fill(1, 0, 1);
  let all = best;
  const choices = places.map((weights) => {
    const top = weights[peakIndex(weights)]!;
    const [nextBest, nextAll, choice] = [new Float64Array(SYMBOLS), new Float64Array(SYMBOLS), new Uint8Array(SYMBOLS)];
    for (let symbol = 0; symbol < SYMBOLS; symbol++) {
      const weight = weights[symbol]! / top;
      if (weight < NEGLIGIBLE) continue;
      for (let before = 0; before < SYMBOLS; before++) {
        const after = before ^ symbol;
        nextAll[after]! += all[before]! * weight;
        if (best[before]! * weight <= nextBest[after]!) continue;
        nextBest[after] = best[before]! * weight;
        choice[after] = symbol;
      }
    }
    [best, all] = [nextBest, nextAll];
    return choice;
  });
  if (!(best[0]! * MOST_OVERRULED >= 1 && best[0]! >= (1 - MOST_RISK) * all[0]!)) return null;
  let state = 0;
  const symbols = choices.toReversed().map((choice) => {
    const symbol = choice[state]!;
    state ^= symbol;
    return symbol;
  });
  return symbols.toReversed();
}
