// What PACTOR-I and PACTOR-III have in common: a payload, a status byte and a CRC, answered by a control signal.
import { withCrc } from '../link/bytes.ts';
import type { Payload } from './text/codings.ts';

export type Protocol = 1 | 3;

/** The two grants answer a PACTOR-I packet that offers an upgrade. */
export type Word = 'cs1' | 'cs2' | 'cs3' | 'cs4' | 'cs5' | 'cs6' | 'grant3' | 'grant2';

export interface Format {
  protocol: Protocol;
  /** In PACTOR-I, 1 is 100 Bd and 2 is 200 Bd; in PACTOR-III, the speed level. */
  speed: number;
  isLong: boolean;
  /** It begins with CS3, in the place of a control signal. */
  isBreakIn: boolean;
  /** PACTOR-I's first byte, where the sender has chosen it. */
  header?: number;
}

export interface Packet extends Payload {
  format: Format;
  counter: number;
  /** In PACTOR-I an offer of PACTOR-III; in PACTOR-III a wish for long cycles. */
  wantsMore: boolean;
  asksBreakIn: boolean;
  isEnd: boolean;
}

export const COUNTER_MODULUS = 4;
/** The status byte and the CRC. */
export const TRAILER_BYTES = 3;

/** M.1798 Figure 25. PACTOR-I has two bits of coding, and the offer in bits 4 and 5. */
const MORE_BITS = { 1: 0x30, 3: 0x20 };
const CODING_BITS = { 1: 0x0c, 3: 0x1c };
const BREAK_IN_BIT = 0x40;
const END_BIT = 0x80;

/** Figure 20 for PACTOR-III: short and long, by speed. */
const PAYLOAD_BYTES = {
  1: [[8], [20]],
  3: [
    [5, 36],
    [23, 116],
    [59, 276],
    [122, 556],
    [212, 956],
    [284, 1276],
  ],
};
const BREAK_IN_BYTES = { 1: [7, 18], 3: [3] };

export const formatOf = (protocol: Protocol, speed: number, isLong = false): Format => ({
  protocol,
  speed,
  isLong,
  isBreakIn: false,
});

export const breakInFormat = (protocol: Protocol, speed = 1): Format => ({
  ...formatOf(protocol, speed),
  isBreakIn: true,
});

export function payloadBytes({ protocol, speed, isLong, isBreakIn }: Format): number {
  return isBreakIn ? BREAK_IN_BYTES[protocol][speed - 1]! : PAYLOAD_BYTES[protocol][speed - 1]![Number(isLong)]!;
}

export function describe({ protocol, speed, isLong }: Format): string {
  return protocol === 1 ? `PACTOR-I, ${100 * speed} Bd` : `Level ${speed}, ${isLong ? 'long' : 'short'}`;
}

export function fieldOf({ format, bytes, coding, counter, wantsMore, asksBreakIn, isEnd }: Packet): Uint8Array {
  const flags = (wantsMore ? MORE_BITS[format.protocol] : 0) | (asksBreakIn ? BREAK_IN_BIT : 0) | (isEnd ? END_BIT : 0);
  return withCrc([...bytes, counter | (coding << 2) | flags]);
}

/** For a field whose CRC holds. */
export function packetIn(field: Uint8Array, format: Format): Packet {
  const status = field[field.length - TRAILER_BYTES]!;
  const moreBits = MORE_BITS[format.protocol];
  return {
    format,
    bytes: field.slice(0, -TRAILER_BYTES),
    counter: status % COUNTER_MODULUS,
    coding: (status & CODING_BITS[format.protocol]) >> 2,
    wantsMore: (status & moreBits) === moreBits,
    asksBreakIn: (status & BREAK_IN_BIT) !== 0,
    isEnd: (status & END_BIT) !== 0,
  };
}
