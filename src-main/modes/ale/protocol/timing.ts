// The waits of table A-XV, and the slots in which several stations answer one call.
import type { AleSettings } from '../../../../src-shared/ale.ts';
import { specialKind } from '../addresses.ts';
import { WORD_MS } from '../waveform.ts';

/** Tw. */
const COPY_MS = WORD_MS / 3;
/** Tdrw, and the word for which the receiver holds back its first. */
export const READ_WORD_MS = 3 * WORD_MS;
/** Twt on a channel that carries only ALE. */
export const SHORT_LISTEN_MS = 2 * WORD_MS;
export const LONGEST_LISTEN_MS = 6000;
/** Tt on the second try. A radio that takes longer has failed. */
export const RADIO_LIMIT_MS = 20_000;
/** The longest message, an extended DTM, with its addresses. */
export const LONGEST_FRAME_MS = 370 * WORD_MS;
export const ANY_CALL_SLOTS = 16;
/** The slots of an AnyCall have room for an address of this many words. */
const ANY_CALL_WORDS = 3;

const wordsIn = (address: string): number => Math.ceil(address.length / 3);

/** Twce: twice our own Ts, but no less than for ten channels, since a caller cannot know how few we scan. */
export const callingCycleMs = ({ channelsHz }: AleSettings): number => 4 * WORD_MS * Math.max(10, channelsHz.length);

/**
 * When each slot begins after the end of the call, from slot 1, and last when they are all over. Empty if the call has
 * no slots. With one-word addresses a net's are 14 Tw wide and an AnyCall's 20, or 3 more with LQA.
 */
export function slotStartsMs(called: string, caller: string, hasLqa: boolean, { nets }: AleSettings): number[] {
  const members = nets.find(({ address }) => address === called)?.members;
  const isAny = specialKind(called) === 'any' || (specialKind(called) === null && called.includes('?'));
  if (members === undefined && !isAny) return [];
  const words =
    members === undefined
      ? Array.from({ length: 1 + ANY_CALL_SLOTS }, () => ANY_CALL_WORDS)
      : [caller, ...members].map(wordsIn);
  let endMs = 0;
  return words.map((own) => (endMs += 5 * COPY_MS + (2 * wordsIn(caller) + own + Number(hasLqa)) * WORD_MS));
}
