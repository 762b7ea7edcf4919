// Mode B, sending: every character goes twice, the second time five slots later.
import { InputError } from '../../../../src-shared/errors.ts';
import { asTelex, identityLetters, TELEX_IDENTITY_FORM } from '../../../../src-shared/telex.ts';
import { ALPHA, BETA, bitsOfWords, Keyboard, RQ, wordsOfLetters } from '../code.ts';

/** A phasing pair is RQ in the first slot and α in the second, so RQ stands for it here. */
const PHASING = RQ;
/** Twice the least that M.625 allows. NAVTEX wants 10 s. */
const PHASING_PAIRS = { telex: 32, navtex: 72 };
/** Lets a listener who has come late find the phase. */
const REPHASING = { everyWords: 96, pairs: 4 };
const CALLS = 6;
/** Two seconds. */
const CLOSING_PAIRS = 15;
/** Nearly an hour on the air. */
export const MOST_BROADCAST_CHARACTERS = 20_000;

const times = (count: number, words: number[]): number[] => Array.from({ length: count }, () => words).flat();

function wordsOf(text: string): number[] {
  if (text.trim() === '') throw new InputError('There is no text to send');
  if (text.length > MOST_BROADCAST_CHARACTERS)
    throw new InputError(`A broadcast takes up to ${MOST_BROADCAST_CHARACTERS} characters`);
  const keyboard = new Keyboard();
  return Array.from(`\r\n${asTelex(text).replaceAll(/\r*\n|\r/g, '\r\n')}\r\n`).flatMap((each) => keyboard.type(each));
}

/** `mask` turns over all that follows the phasing. */
function interleaved(phasingPairs: number, words: number[], mask = 0): number[] {
  const first = [
    ...times(phasingPairs, [PHASING]),
    ...[...words, ...times(CLOSING_PAIRS, [ALPHA])].map((word) => word ^ mask),
  ];
  const second = [PHASING, PHASING, ...first].map((word) => (word === PHASING ? ALPHA : word));
  return bitsOfWords(first.flatMap((word, pair) => [word, second[pair]!]));
}

/** To all stations. The bits are for `keyBits`. */
export function collectiveBits(text: string): number[] {
  const { everyWords, pairs } = REPHASING;
  const words = wordsOf(text).flatMap((word, at) =>
    (at + 1) % everyWords === 0 ? [word, ...times(pairs, [PHASING])] : [word],
  );
  return interleaved(PHASING_PAIRS.telex, words);
}

/** To one station. */
export function selectiveBits(text: string, to: string): number[] {
  const letters = identityLetters(to);
  if (letters === null) throw new InputError(`A telex identity takes ${TELEX_IDENTITY_FORM}`);
  return interleaved(
    PHASING_PAIRS.telex,
    [...times(CALLS, [...wordsOfLetters(letters), BETA]), ...wordsOf(text)],
    0x7f,
  );
}

/** `text` is one or more whole messages, from ZCZC to NNNN. */
export function navtexBits(text: string): number[] {
  wordsOf(text);
  const messages = text.trim().split(/(?<=NNNN)\s+(?=ZCZC)/i);
  const words = messages.flatMap((message, index) => [
    ...times(index === 0 ? 0 : PHASING_PAIRS.navtex / 2, [PHASING]),
    ...wordsOf(message),
    ...new Keyboard().type('\n'),
  ]);
  return interleaved(PHASING_PAIRS.navtex, words);
}
