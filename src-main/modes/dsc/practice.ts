// Makes DSC for the practice band and for tests. Sparks never transmits DSC: nothing that reaches the transmitter or
// `sparks encode` may import this, and a test sees to that.
import { CHARACTERS, DX_PHASING, eccOf, RX_PHASING } from './code.ts';

/** As before a call to a ship. */
const DOT_BITS = 200;

const closed = (symbols: readonly number[]): number[] => [...symbols, eccOf(symbols), symbols.at(-1)!, symbols.at(-1)!];

/** The symbol in each slot. `symbols` are the format once, the content and the end of sequence. */
export function slotsOfCall(symbols: readonly number[], expansion: readonly number[] = []): number[] {
  const sent = [symbols[0]!, ...closed(symbols), ...(expansion.length > 0 ? closed(expansion) : [])];
  const second = [...RX_PHASING, ...sent];
  return [...DX_PHASING, ...sent].flatMap((symbol, pair) => [symbol, second[pair]!]);
}

/** For `keyBits`, whose 1 is the higher tone. */
export function bitsOfSlots(slots: readonly number[], dotBits = DOT_BITS): number[] {
  const dots = Array.from({ length: dotBits }, (_, bit) => bit % 2);
  return [...dots, ...slots.flatMap((symbol) => CHARACTERS[symbol]!.map((bit) => 1 - bit))];
}

/** A routine call from one MMSI to another that proposes SSB voice on a frequency, or its acknowledgement. */
export function routineCall(from: string, to: string, frequencyHz: number, isAcknowledgement = false): number[] {
  const pairs = (digits: string): number[] => digits.match(/../g)!.map(Number);
  const frequency = pairs(String(Math.round(frequencyHz / 100)).padStart(6, '0'));
  return [
    120,
    ...pairs(`${to}0`),
    100,
    ...pairs(`${from}0`),
    109,
    126,
    ...frequency,
    ...frequency,
    isAcknowledgement ? 122 : 117,
  ];
}
