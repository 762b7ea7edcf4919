// Reads one burst whose place is known. The code has no check but its four B's and three Y's, so the soft bits decide
// whether a word is sure enough to take, or is to be asked for again.
import { mean, peakIndex, sum } from '../../../dsp/statistics.ts';
import { bitOdds, chanceOf, LEAKAGE } from '../../fsk/odds.ts';
import { BIT_TICKS, levelsAt, type Levels } from '../../fsk/signal.ts';
import { patternChances, WORD_BITS, WORDS } from '../code.ts';

/** A burst is looked for this far to each side of its place. */
export const SLACK_TICKS = 3;
/** The most that the chance of a wrong word may be. The soft bits are cautious, so the true share is far lower. */
export const LINK_RISK = 0.01;
/** The weight of the chance that what was heard is no word at all. */
const JUNK = 5e-5;
/** A word's tones must be this far above the noise, or noise alone would now and then pass for one. */
const LEAST_RATIO = 3;
/** The weight of a word that is out of place, against one that is expected. */
const UNEXPECTED = 0.03;

export interface SoftBurst {
  /** For each bit, the logarithm of the odds that it is B. All 0 in a word that was not there. */
  odds: Float32Array;
  /** The mean power of the tones that were on, and of the noise. */
  power: number;
  noise: number;
}

export const bitStarts = (start: number, words: number): number[] =>
  Array.from({ length: words * WORD_BITS }, (_, bit) => start + bit * BIT_TICKS);

/** By how many ticks the bits lie later than `start`. */
export function lateness(levels: Levels, start: number, words: number): number {
  const clearness = Array.from({ length: 2 * SLACK_TICKS + 1 }, (_, index) => {
    const { high, low } = levelsAt(levels, bitStarts(start + index - SLACK_TICKS, words));
    return sum(high.map((level, bit) => Math.abs(level - low[bit]!)));
  });
  return peakIndex(clearness) - SLACK_TICKS;
}

/** The power in each filter while the four likeliest B's of a word are on, and while the rest are. */
function powersOf({ high, low }: Levels, first: number): { high: number; low: number; off: number } {
  const bits = Array.from({ length: WORD_BITS }, (_, bit) => first + bit);
  bits.sort((a, b) => high[b]! - low[b]! - (high[a]! - low[a]!));
  const [ofB, ofY] = [bits.slice(0, 4), bits.slice(4)];
  const total = (levels: Float32Array, among: number[]): number => sum(among.map((bit) => levels[bit]! ** 2));
  return {
    high: total(high, ofB) / 4,
    low: total(low, ofY) / 3,
    off: (total(low, ofB) + total(high, ofY)) / WORD_BITS,
  };
}

/** B is the higher tone of `levels`. `usualNoise` is that of the bursts before. */
export function softBurst(levels: Levels, start: number, words: number, usualNoise: number): SoftBurst {
  const bits = levelsAt(levels, bitStarts(start, words));
  const powers = Array.from({ length: words }, (_, word) => powersOf(bits, word * WORD_BITS));
  const [high, low, off] = (['high', 'low', 'off'] as const).map((key) => mean(powers.map((each) => each[key])));
  const power = (high! + low!) / 2;
  const measured = Math.max(off! - LEAKAGE * power, off! / 4);
  const noise = Math.max(usualNoise, (measured + usualNoise) / 2);
  const odds = bits.high.map((level, bit) => {
    const word = powers[Math.floor(bit / WORD_BITS)]!;
    if (word.high + word.low <= 2 * LEAST_RATIO * noise) return 0;
    const stateOf = (own: number, overall: number): { power: number; noise: number } => ({
      power: Math.max(0, (2 * own + overall + power) / 4 - noise),
      noise,
    });
    return bitOdds(level, bits.low[bit]!, stateOf(word.high, high!), stateOf(word.low, low!));
  });
  return { odds, power: Math.max(0, power - measured), noise: measured };
}

/** Null for each word that is in doubt. */
export function wordsIn(odds: Float32Array, mostRisk: number, expected: readonly number[] = WORDS): (number | null)[] {
  const ofBs = Float64Array.from(odds, chanceOf);
  return Array.from({ length: odds.length / WORD_BITS }, (_, index) => {
    const chances = patternChances(ofBs, index * WORD_BITS);
    const weights = WORDS.map((word) => chances[word]! * (expected.includes(word) ? 1 : UNEXPECTED));
    const best = peakIndex(weights);
    return weights[best]! >= (1 - mostRisk) * (sum(weights) + JUNK) ? WORDS[best]! : null;
  });
}
