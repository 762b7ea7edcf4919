// The seven-unit code of M.476 and M.625. A word has four B's and three Y's. Here B, the higher radio frequency, is 1,
// and the first element on the air is bit 0.
import { FIGURES, LETTERS } from '../../../src-shared/telex.ts';

export const WORD_BITS = 7;

/** A to Z. */
const KEYS = [
  0x47, 0x72, 0x1d, 0x53, 0x56, 0x1b, 0x35, 0x69, 0x4d, 0x17, 0x1e, 0x65, 0x39, 0x59, 0x71, 0x2d, 0x2e, 0x55, 0x4b,
  0x74, 0x4e, 0x3c, 0x27, 0x3a, 0x2b, 0x63,
];
const UNSHIFTED: Record<string, number> = { '\r': 0x78, '\n': 0x6c, ' ': 0x5c };
export const LTRS = 0x5a;
export const FIGS = 0x36;
export const BLANK = 0x6a;
export const ALPHA = 0x0f;
export const BETA = 0x33;
export const RQ = 0x66;

/** Mode A's control signals, which share their words with letters that no identity has. */
export const CS1 = 0x65;
export const CS2 = 0x6a;
export const CS3 = 0x59;
export const CS4 = 0x35;
export const CS5 = 0x69;

export const WORDS = [...KEYS, ...Object.values(UNSHIFTED), LTRS, FIGS, BLANK, ALPHA, BETA, RQ];

export const wordsOfLetters = (letters: string): number[] =>
  Array.from(letters, (letter) => KEYS[LETTERS.indexOf(letter)]!);

/** Undefined for a word that is no letter. */
export const letterOf = (word: number): string | undefined => LETTERS[KEYS.indexOf(word)];

export const bitsOfWords = (words: readonly number[]): number[] =>
  words.flatMap((word) => Array.from({ length: WORD_BITS }, (_, bit) => (word >> bit) & 1));

/** The chance of each of the 128 patterns, from each bit's chance of being B. */
export function patternChances(ofBs: ArrayLike<number>, from: number, chances = new Float64Array(128)): Float64Array {
  chances[0] = 1;
  for (let bit = 0; bit < WORD_BITS; bit++) {
    const ofB = ofBs[from + bit]!;
    for (let pattern = 0; pattern < 1 << bit; pattern++) {
      chances[pattern | (1 << bit)] = chances[pattern]! * ofB;
      chances[pattern]! *= 1 - ofB;
    }
  }
  return chances;
}

/** Text to words, with the shifts that it needs. */
export class Keyboard {
  /** Null while the other station's shift is not known. */
  shift: number | null = null;

  /** A character that telex lacks goes as a question mark. */
  type(character: string): number[] {
    if (Object.hasOwn(UNSHIFTED, character)) return [UNSHIFTED[character]!];
    const shift = LETTERS.includes(character) ? LTRS : FIGS;
    const key = KEYS[(shift === LTRS ? LETTERS : FIGURES).indexOf(character)];
    if (key === undefined) return this.type('?');
    const words = shift === this.shift ? [key] : [shift, key];
    this.shift = shift;
    return words;
  }
}

/** Empty for a word that prints nothing. */
export function characterOf(word: number, isInFigures: boolean): string {
  const character = (isInFigures ? FIGURES : LETTERS)[KEYS.indexOf(word)];
  return character ?? Object.keys(UNSHIFTED).find((each) => UNSHIFTED[each] === word) ?? '';
}

/** Words to text. */
export class Printer {
  private isInFigures = false;

  print(word: number): string {
    if (word === LTRS || word === FIGS) this.isInFigures = word === FIGS;
    return characterOf(word, this.isInFigures);
  }
}
