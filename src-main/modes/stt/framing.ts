// How packets become symbols. The system's public description gives the carrier, 4-DPSK, and a frame of count, packet
// and a check byte. Everything else in this file is Sparks's own choice, and has not met real STT equipment.
import type { SttSpeed } from '../../../src-shared/stt.ts';

/** Also the symbols a second: each lasts one cycle. */
export const CARRIER_HZ: Record<SttSpeed, number> = { normal: 35.1, fast: 70.2 };
/** The signal's power against that of the speech while someone speaks. */
export const LEVEL_DB = -26;

/** DATA's opcode and its 68 bytes. */
export const MOST_PACKET_BYTES = 69;
/** Before every frame, so that a receiver can join at any one. */
export const SYNC = [0x1b, 0x62];
/** Before the first, while the transmitter settles. */
const LEAD_IN = [0xaa, 0xaa];
export const SYMBOLS_PER_BYTE = 4;

/** Quarter turns forward for each pair of bits, high pair first. This Gray code is its own inverse. */
const TURNS = [0, 1, 3, 2];
const SHIFTS = [6, 4, 2, 0];

/** The root-raised-cosine pulse fills 0.25 to 1.75 times the carrier, and is cut off this many symbols to each side. */
const ROLL_OFF = 0.5;
export const PULSE_REACH = 4;

export function pulse(symbols: number): number {
  // The formula divides 0 by 0 at three points, where a near neighbour does as well.
  const time = Math.abs(symbols) + 1e-7;
  const scaled = 4 * ROLL_OFF * time;
  const wave = Math.sin(Math.PI * time * (1 - ROLL_OFF)) + scaled * Math.cos(Math.PI * time * (1 + ROLL_OFF));
  return wave / (Math.PI * time * (1 - scaled ** 2));
}

/** CRC-8/AUTOSAR: polynomial 2F, from FF, inverted. */
export function checkByte(bytes: Iterable<number>): number {
  let register = 0xff;
  for (const byte of bytes) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = ((register << 1) ^ (register & 0x80 ? 0x2f : 0)) & 0xff;
  }
  return register ^ 0xff;
}

/** The count is that of the packet's bytes; the check covers both. */
export function frameOf(packet: Uint8Array): number[] {
  const counted = [packet.length, ...packet];
  return [...SYNC, ...counted, checkByte(counted)];
}

export const frameLength = (packetBytes: number): number => SYNC.length + 1 + packetBytes + 1;

/** Null unless the bytes are exactly one good frame. */
export function packetIn(frame: number[]): Uint8Array | null {
  const packet = Uint8Array.from(frame.slice(SYNC.length + 1, -1));
  return frameOf(packet).every((byte, at) => byte === frame[at]) ? packet : null;
}

/** In quarter turns, beginning with the symbol that the first step starts from. */
export function phasesOf(bytes: number[]): number[] {
  const phases = [0];
  for (const byte of bytes)
    for (const shift of SHIFTS) phases.push((phases[phases.length - 1]! + TURNS[(byte >> shift) & 3]!) & 3);
  return phases;
}

export function bytesOf(phases: number[]): number[] {
  return Array.from({ length: Math.floor((phases.length - 1) / SYMBOLS_PER_BYTE) }, (_, index) =>
    SHIFTS.reduce((byte, shift, step) => {
      const at = SYMBOLS_PER_BYTE * index + step;
      return byte | (TURNS[(phases[at + 1]! - phases[at]!) & 3]! << shift);
    }, 0),
  );
}

export const transmissionOf = (packets: Uint8Array[]): number[] => phasesOf([...LEAD_IN, ...packets.flatMap(frameOf)]);
