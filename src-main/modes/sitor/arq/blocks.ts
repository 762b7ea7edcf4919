// Mode A's cycle, and the blocks that are not text (M.476, M.625).
import { BIT_TICKS } from '../../fsk/signal.ts';
import { ALPHA, BETA, RQ, WORD_BITS, wordsOfLetters } from '../code.ts';

export const CYCLE_TICKS = 450;
export const WORD_TICKS = WORD_BITS * BIT_TICKS;
export const BLOCK_WORDS = 3;
export const BLOCK_TICKS = BLOCK_WORDS * WORD_TICKS;

export const REPEAT_BLOCK = [RQ, RQ, RQ];
export const IDLE_BLOCK = [BETA, BETA, BETA];
export const OVER_BLOCK = [BETA, ALPHA, BETA];
export const END_BLOCK = [ALPHA, ALPHA, ALPHA];

/** A word that was not read is null. */
export type Heard = readonly (number | null)[];

export const isBlock = (heard: Heard, block: readonly number[]): boolean =>
  block.every((word, at) => heard[at] === word);

function inBlocks(letters: string, filler: number): number[][] {
  const [a, b, c, d, ...rest] = wordsOfLetters(letters);
  const first = [a!, filler, b!];
  return rest.length === 0 ? [first, [c!, d!, filler]] : [first, [filler, c!, d!], rest];
}

/** Two for four letters, three for seven. */
export const callBlocks = (called: string): number[][] => inBlocks(called, RQ);
export const identificationBlocks = (caller: string): number[][] => inBlocks(caller, ALPHA);
