// The phase steps of each carrier, for everything that PACTOR-III sends.
import { fieldOf, formatOf, type Format, type Packet, type Word } from '../packet.ts';
import { encode } from './coding.ts';
import { delayOf, headTurns, levelOf, partnerOf, rowsIn, TRAILING_TURN, turnsByValue, wordTurns } from './protocol.ts';

export interface Carrier {
  tone: number;
  delayTicks: number;
  /** After the phase reference, in quarter turns beyond 45°. */
  turns: number[];
}

/** A carrier takes its header, its data and its timing along when it is swapped. */
export function carriersOf(
  format: Format,
  isSwapped: boolean,
  turnsFor: (tone: number, rank: number) => number[],
): Carrier[] {
  return levelOf(format).tones.map((tone, rank) => ({
    tone: isSwapped ? partnerOf(tone) : tone,
    delayTicks: delayOf(format.speed, tone),
    turns: turnsFor(tone, rank),
  }));
}

export function packetCarriers(packet: Packet, isSwapped: boolean, tail?: number[]): Carrier[] {
  const { format, counter } = packet;
  const { tones, bitsPerSymbol } = levelOf(format);
  const bits = encode(fieldOf(packet), format, tail);
  const turns = turnsByValue(format);
  return carriersOf(format, isSwapped, (tone, rank) => {
    const rows = Array.from({ length: rowsIn(format) }, (_, row) => {
      const at = (row * tones.length + rank) * bitsPerSymbol;
      return turns[bitsPerSymbol === 1 ? bits[at]! : 2 * bits[at]! + bits[at + 1]!]!;
    });
    return [...headTurns(format, counter % 2, tone), ...rows, TRAILING_TURN];
  });
}

const LOWEST = formatOf(3, 1);

export const wordCarriers = (word: Word, isSwapped: boolean): Carrier[] =>
  carriersOf(LOWEST, isSwapped, () => [...wordTurns(word), TRAILING_TURN]);

/** Follows the acknowledged QRT packet: a header, and steps of 135° and 315° in turn. */
export function markerCarriers(parity: number, isSwapped: boolean): Carrier[] {
  const rows = Array.from({ length: rowsIn(LOWEST) }, (_, row) => turnsByValue(LOWEST)[row % 2]!);
  return carriersOf(LOWEST, isSwapped, (tone) => [...headTurns(LOWEST, parity, tone), ...rows, TRAILING_TURN]);
}
