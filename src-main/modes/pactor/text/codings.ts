// Fits characters into one packet's payload, in whichever coding holds the most, and reads them out (M.1798 §4.1.7).
import { bitsOf, bytesOf } from '../../link/bytes.ts';
import type { Protocol } from '../packet.ts';
import { IDLE } from './characters.ts';
import { ENGLISH, GERMAN, HUFFMAN, type CodeBook } from './codes.ts';

export interface Payload {
  /** As the status byte gives it (Figure 25). */
  coding: number;
  bytes: Uint8Array;
}

const EIGHT_BIT = 0;
const COMPRESSED = new Map<number, { book: CodeBook; isSwapped: boolean }>([
  [1, { book: HUFFMAN, isSwapped: false }],
  [2, { book: HUFFMAN, isSwapped: true }],
  [4, { book: GERMAN, isSwapped: false }],
  [5, { book: GERMAN, isSwapped: true }],
  [6, { book: ENGLISH, isSwapped: false }],
  [7, { book: ENGLISH, isSwapped: true }],
]);
/** The first wins a tie, which makes the first packet and an idle one what real modems send. */
const CHOICES: Record<Protocol, number[]> = { 1: [EIGHT_BIT, 1], 3: [6, 7, 4, 5, 1, 2, EIGHT_BIT] };

/** What these symbols stand for in PACTOR-I, in code page 437. */
const UMLAUTS = new Map([
  [14, 0x84],
  [15, 0x94],
  [16, 0x81],
  [20, 0x8e],
  [21, 0x99],
  [22, 0x9a],
  [23, 0xe1],
]);
const UMLAUT_SYMBOLS = new Map(Array.from(UMLAUTS, ([symbol, character]) => [character, symbol]));
/** In PACTOR-III, the low bits of a character above 7Fh follow this symbol. */
const HIGH = 0x7f;
const HIGH_BITS = 7;
const NO_SYMBOL = -1;

function cased(character: number, isSwapped: boolean): number {
  const lower = character | 0x20;
  return isSwapped && lower >= 0x61 && lower <= 0x7a ? character ^ 0x20 : character;
}

/** The umlauts' symbols are never sent as themselves: the other end might read them either way. */
function symbolFor(character: number, protocol: Protocol): number {
  if (UMLAUTS.has(character)) return NO_SYMBOL;
  if (protocol === 1) return character <= HIGH ? character : (UMLAUT_SYMBOLS.get(character) ?? NO_SYMBOL);
  return character === HIGH ? NO_SYMBOL : Math.min(HIGH, character);
}

/** How many of the characters fit. With `bits`, which is as long as the room, also fills that. */
function compress(characters: number[], room: number, coding: number, protocol: Protocol, bits?: Uint8Array): number {
  const { book, isSwapped } = COMPRESSED.get(coding)!;
  let [count, used, previous] = [0, 0, NO_SYMBOL];
  const put = (symbol: number, rawBits: number, raw: number): number => {
    const word = book(previous).words[symbol]!;
    previous = symbol;
    if (bits !== undefined) {
      for (let at = 0; at < word.length + rawBits; at++)
        bits[used + at] = at < word.length ? Number(word[at]) : (raw >> (at - word.length)) & 1;
    }
    return word.length + rawBits;
  };
  for (; count < characters.length; count++) {
    const symbol = symbolFor(cased(characters[count]!, isSwapped), protocol);
    const rawBits = protocol === 3 && symbol === HIGH ? HIGH_BITS : 0;
    if (symbol === NO_SYMBOL || used + book(previous).words[symbol]!.length + rawBits > room) break;
    used += put(symbol, rawBits, characters[count]!);
  }
  // The last idle word is cut off by the end of the array.
  if (bits !== undefined) while (used < room) used += put(IDLE, 0, 0);
  return count;
}

export function pack(characters: number[], length: number, protocol: Protocol): Payload & { count: number } {
  const choices = CHOICES[protocol];
  const counts = choices.map((coding) =>
    coding === EIGHT_BIT ? Math.min(length, characters.length) : compress(characters, 8 * length, coding, protocol),
  );
  const count = Math.max(...counts);
  const coding = choices[counts.indexOf(count)]!;
  if (coding === EIGHT_BIT)
    return { coding, count, bytes: Uint8Array.from({ length }, (_, at) => characters[at] ?? IDLE) };
  const bits = new Uint8Array(8 * length);
  compress(characters, bits.length, coding, protocol, bits);
  return { coding, count, bytes: bytesOf(bits) };
}

/** With the idle characters. Null for the coding that is reserved. */
export function unpack({ coding, bytes }: Payload, protocol: Protocol): number[] | null {
  if (coding === EIGHT_BIT) return [...bytes];
  if (!COMPRESSED.has(coding)) return null;
  const { book, isSwapped } = COMPRESSED.get(coding)!;
  const bits = bitsOf(bytes);
  const characters: number[] = [];
  for (let [at, word, code] = [0, '', book(NO_SYMBOL)]; at < bits.length;) {
    word += bits[at++];
    const symbol = code.symbols.get(word);
    if (symbol === undefined) continue;
    [word, code] = ['', book(symbol)];
    if (protocol === 1) characters.push(UMLAUTS.get(symbol) ?? cased(symbol, isSwapped));
    else if (symbol !== HIGH) characters.push(cased(symbol, isSwapped));
    else if ((at += HIGH_BITS) <= bits.length) characters.push(0x80 + bytesOf(bits.subarray(at - HIGH_BITS, at))[0]!);
  }
  return characters;
}
