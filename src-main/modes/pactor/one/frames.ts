// PACTOR-I on the air: FSK of 200 Hz shift, at 100 or 200 Bd (Helfert and Strate, 1990).
import { FSK_RMS, keyTones } from '../../../dsp/fsk.ts';
import { bitsOf, bytesOf } from '../../link/bytes.ts';
import { fieldOf, type Format, type Packet, type Word } from '../packet.ts';
import { CENTRE_HZ, ticksIn } from '../tones.ts';
import type { Keying, Sound } from '../track.ts';

export const HALF_SHIFT_HZ = 100;
export const PACKET_TICKS = ticksIn(960);
export const WORD_TICKS = ticksIn(120);
/** This and its complement alternate. */
export const HEADER = 0x55;

const WORD_BITS = 12;
export const WORDS = new Map<Word, number>([
  ['cs1', 0x4d5],
  ['cs2', 0xab2],
  ['cs3', 0x34b],
  ['cs4', 0xd2c],
  ['grant3', 0x59a],
  ['grant2', 0x6a9],
]);

const CALL_BYTES = 8;
/** At 100 Bd, with the header. */
export const CALL_BITS = 8 * (1 + CALL_BYTES);
const CALL_PADDING = 0x0f;
/** Of the call sign, this much is sent again at 200 Bd. */
const FAST_CALL_BYTES = 6;

/** Bits at one speed. */
export interface Part {
  bits: Uint8Array;
  speed: number;
}

export const wordBits = (word: Word): Uint8Array =>
  bitsOf([WORDS.get(word)!, WORDS.get(word)! >> 8]).subarray(0, WORD_BITS);

/** So that at 200 Bd they sound as they do at 100. */
const doubled = (bits: Uint8Array): Uint8Array =>
  Uint8Array.from({ length: 2 * bits.length }, (_, at) => bits[at >> 1]!);

export function headBits({ speed, isBreakIn, header = HEADER }: Format): Uint8Array {
  if (!isBreakIn) return bitsOf([header]);
  return speed === 1 ? bitsOf(bytesOf(wordBits('cs3'))) : doubled(wordBits('cs3'));
}

export function packetParts(packet: Packet): Part[] {
  return [headBits(packet.format), bitsOf(fieldOf(packet))].map((bits) => ({ bits, speed: packet.format.speed }));
}

const padded = (call: string): Uint8Array =>
  Uint8Array.from({ length: CALL_BYTES }, (_, at) => call.codePointAt(at) ?? CALL_PADDING);

/** The long path is asked for by inverting the first byte (M.1798 §4.1.5). */
export function callParts(to: string, isLongPath: boolean): [Part, Part] {
  const call = padded(to);
  return [
    { bits: bitsOf([HEADER, ...call.with(0, isLongPath ? ~call[0]! : call[0]!)]), speed: 1 },
    { bits: bitsOf(call.subarray(0, FAST_CALL_BYTES)), speed: 2 },
  ];
}

/** From the bytes after a call's header. Null unless they are a call sign. */
export function callIn(bytes: Uint8Array): { to: string; isLongPath: boolean } | null {
  const isLongPath = bytes[0]! > 0x7f;
  const text = String.fromCodePoint(...bytes.with(0, isLongPath ? ~bytes[0]! : bytes[0]!));
  const to = text.replaceAll(String.fromCodePoint(CALL_PADDING), ' ').trimEnd();
  return /^[A-Z\d/-]{2,}$/.test(to) ? { to, isLongPath } : null;
}

/** What a QRT packet holds in the place of text. */
export function endPayload(call: string, speed: number): Uint8Array {
  const bytes = Uint8Array.of(...padded(call).subarray(0, -1).toReversed(), HEADER);
  return speed === 1 ? bytes : Uint8Array.of(0, ...bytesOf(doubled(bitsOf(bytes))), 0, 0, 0);
}

/** A 1 is the upper tone, unless it is flipped. */
export function keyParts(parts: Part[], { isFlipped, offsetHz }: Keying): Sound {
  const tones = parts.flatMap(({ bits, speed }) =>
    Array.from(bits, (bit) => ({
      hz: CENTRE_HZ + offsetHz + ((bit === 1) === isFlipped ? -HALF_SHIFT_HZ : HALF_SHIFT_HZ),
      seconds: 0.01 / speed,
    })),
  );
  return { samples: keyTones(tones), rms: FSK_RMS };
}
