// From bits to phases: the same for the modulator and for the receiver's templates.
import { bitsOf } from '../link/bytes.ts';
import { SYNC_SKIPPED_BITS } from './choices.ts';
import { CARRIERS, QUARTER_TURNS, WORDS, type BurstKind, type Word } from './protocol.ts';
import { scramble, startState } from './scrambler.ts';

/** The master is the station that called. */
export type Side = 'master' | 'slave';

const MOST_SYNC_SYMBOLS = 4;

function quarterTurns(bits: Uint8Array): Uint8Array {
  return Uint8Array.from(
    { length: bits.length / 2 },
    (_, pair) => QUARTER_TURNS[2 * bits[2 * pair]! + bits[2 * pair + 1]!]!,
  );
}

/** The phase steps, in quarter turns, that carry these bytes in this slot. */
export const stepsOf = (bytes: Uint8Array, slot: number): Uint8Array =>
  quarterTurns(scramble(bitsOf(bytes), startState(slot)));

export const wordBytes = (word: Word): Uint8Array => Uint8Array.of(WORDS[word] >> 8, WORDS[word] & 0xff);

const SYNC_PHASES = quarterTurns(
  scramble(new Uint8Array(SYNC_SKIPPED_BITS + 2 * 4 * MOST_SYNC_SYMBOLS * CARRIERS), 0x1ffff).subarray(
    SYNC_SKIPPED_BITS,
  ),
);

/** The last `count` sync symbols, as each carrier's phase in quarter turns. They tell who sends, and which burst. */
export function syncSymbols(side: Side, kind: BurstKind, count: number): Uint8Array[] {
  const end = MOST_SYNC_SYMBOLS * ((side === 'master' ? 1 : 3) + (kind === 'long' ? 0 : 1));
  return Array.from({ length: count }, (_, symbol) =>
    SYNC_PHASES.subarray((end - count + symbol) * CARRIERS, (end - count + symbol + 1) * CARRIERS),
  );
}

/** The cosine of a number of quarter turns; the sine is that of three more. */
export const COSINES = [1, 0, -1, 0] as const;
