// The 24-bit word: a preamble of 3 bits and three 7-bit characters (A.5.2.3).

/** In the order of their values. */
const PREAMBLES = ['DATA', 'THRU', 'TO', 'TWAS', 'FROM', 'TIS', 'CMD', 'REP'] as const;
export type Preamble = (typeof PREAMBLES)[number];

/** A place in a frame: its word, or null if that was lost. */
export type Slot = number | null;

export const preambleOf = (word: number): Preamble => PREAMBLES[word >> 21]!;
export const isUnder = (slot: Slot | undefined, ...preambles: Preamble[]): boolean =>
  typeof slot === 'number' && preambles.includes(preambleOf(slot));
export const textOf = (word: number): string => String.fromCodePoint((word >> 14) & 127, (word >> 7) & 127, word & 127);
export const withPreamble = (preamble: Preamble, bits: number): number =>
  (PREAMBLES.indexOf(preamble) << 21) | (bits & 0x1fffff);

export function wordOf(preamble: Preamble, text: string): number {
  return withPreamble(preamble, (text.charCodeAt(0) << 14) | (text.charCodeAt(1) << 7) | text.charCodeAt(2));
}

export const isBasic38 = (word: number): boolean => /^[A-Z0-9@?]{3}$/.test(textOf(word));
export const isExpanded64 = (word: number): boolean => /^[ -_]{3}$/.test(textOf(word));

/** The preamble of a field's word at that index, from 1. */
export const extensionAt = (index: number): Preamble => (index % 2 === 1 ? 'DATA' : 'REP');
export const isExtension = (word: number): boolean => ['DATA', 'REP'].includes(preambleOf(word));

/** An address or a text: `first`, then DATA and REP in turn. */
export function fieldWords(first: Preamble, text: string, filler: string): number[] {
  return Array.from({ length: Math.ceil(text.length / 3) }, (_, index) =>
    wordOf(index === 0 ? first : extensionAt(index), text.slice(3 * index, 3 * index + 3).padEnd(3, filler)),
  );
}
