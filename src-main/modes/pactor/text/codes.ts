// The tables, as words to send and as trees to walk.
import { ENGLISH_SHAPES, GERMAN_SHAPES, HUFFMAN_ROWS, type TreeShapes } from './tables.ts';

const SYMBOLS = 128;

export interface Code {
  /** For each symbol, its bits as 0 and 1. */
  words: string[];
  symbols: Map<string, number>;
}

/** The code for a symbol, by the symbol before it. */
export type CodeBook = (previous: number) => Code;

const codeOf = (words: string[]): Code => ({ words, symbols: new Map(words.map((word, symbol) => [word, symbol])) });

function grow(shape: string): Code {
  const words = Array.from({ length: SYMBOLS }, () => '');
  const open = ['0', '1'];
  let leaves = open.length;
  const split = (): void => {
    const word = open.shift()!;
    open.push(`${word}0`, `${word}1`);
    leaves++;
  };
  for (const [item] of shape.matchAll(/\.|\w\w/g)) {
    if (item === '.') split();
    else words[Number.parseInt(item, 16)] = open.shift()!;
  }
  for (let left = SYMBOLS - leaves; left > 0; left--) split();
  return codeOf(words.map((word) => word || open.shift()!));
}

const HUFFMAN_CODE = codeOf(HUFFMAN_ROWS.join(' ').split(' '));

function pseudoMarkov(shapes: TreeShapes): CodeBook {
  const codes = new Map(Object.entries(shapes).map(([character, shape]) => [character.codePointAt(0), grow(shape)]));
  return (previous) => codes.get(previous) ?? HUFFMAN_CODE;
}

export const HUFFMAN: CodeBook = () => HUFFMAN_CODE;
export const ENGLISH = pseudoMarkov(ENGLISH_SHAPES);
export const GERMAN = pseudoMarkov(GERMAN_SHAPES);
