// The CALLING block and its answer, in FSK100 (M.1798 §3, "CALLING").
import type { Baseband } from '../../dsp/baseband.ts';
import { keyTones, toneLevels } from '../../dsp/fsk.ts';
import { sum } from '../../dsp/statistics.ts';
import { bitsOf, bytesOf } from '../link/bytes.ts';
import { packSelcal, unpackSelcal } from './block.ts';
import { CALL_TYPES, FSK_TONES_HZ, LINK_ACK } from './choices.ts';
import { CENTRE_HZ, profileOf, TICK_RATE_HZ, ticksIn, type Profile } from './protocol.ts';

const SYNC = [0xac, 0x35];
const OFDM_RATE = 8;
const CALL_BYTES = 9;
export const BIT_TICKS = ticksIn(10);
export const CALL_TICKS = 8 * CALL_BYTES * BIT_TICKS;
export const CALL_CYCLE_TICKS = ticksIn(1020);
export const LINK_ACK_BYTES = Uint8Array.of(LINK_ACK);
/** No tone within ±50 Hz is more than 12 Hz from one of these. */
const OFFSETS_HZ = [-48, -24, 0, 24, 48];
const SEARCH_STEP_TICKS = 4;
/** Noise reaches about 0.4 over the sync code, and a clean signal 0.8. */
const LEAST_CONTRAST = 0.5;
/** The right tone must hold this share of all that the receiver passes; noise gives it 0.03. */
const LEAST_TONE_SHARE = 0.2;

export interface Call {
  to: string;
  profile: Profile;
  startTick: number;
}

export function callBytes(to: string, { mode, extension }: Profile): Uint8Array {
  const type = CALL_TYPES.findIndex((each) => each[0] === mode && each[1] === extension);
  const body = [...packSelcal(to, OFDM_RATE), type];
  return Uint8Array.of(...SYNC, ...body, -sum(body));
}

export function keyBytes(bytes: Uint8Array): Float32Array {
  return keyTones(Array.from(bitsOf(bytes), (bit) => ({ hz: FSK_TONES_HZ[bit]!, seconds: BIT_TICKS / TICK_RATE_HZ })));
}

/** The level of each tone, for a bit that starts at each tick. */
function levelsAt(baseband: Baseband, from: number, length: number, offsetHz: number): Float32Array[] {
  const signal = baseband.take(from, length, offsetHz);
  return FSK_TONES_HZ.map((hz) => toneLevels(signal, (hz - CENTRE_HZ) / TICK_RATE_HZ, BIT_TICKS));
}

/** From −1 to 1: how much louder the tones of these bits are than the others. */
function contrast(levels: Float32Array[], start: number, bits: Uint8Array): number {
  let [right, wrong] = [0, 0];
  for (let index = 0; index < bits.length; index++) {
    right += levels[bits[index]!]![start + index * BIT_TICKS]!;
    wrong += levels[1 - bits[index]!]![start + index * BIT_TICKS]!;
  }
  return (right - wrong) / (right + wrong);
}

function readCall(bytes: Uint8Array): Omit<Call, 'startTick'> | null {
  const body = bytes.subarray(SYNC.length);
  const to = unpackSelcal(body);
  const type = CALL_TYPES[body[5]!];
  const isSound = SYNC.every((byte, index) => bytes[index] === byte) && sum(body) % 256 === 0;
  if (!isSound || to === null || (body[4]! & 15) !== OFDM_RATE || type === undefined) return null;
  return { to, profile: profileOf(type[0], type[1]) };
}

/** A call that starts in that stretch. */
export function findCall(baseband: Baseband, from: number, ticks: number): Call | null {
  const syncBits = bitsOf(SYNC);
  let best: { call: Call; contrast: number } | null = null;
  for (const offsetHz of OFFSETS_HZ) {
    const levels = levelsAt(baseband, from, ticks + CALL_TICKS, offsetHz);
    for (let start = 0; start < ticks; start += SEARCH_STEP_TICKS) {
      if (!(contrast(levels, start, syncBits) > LEAST_CONTRAST)) continue;
      const bits = Uint8Array.from({ length: 8 * CALL_BYTES }, (_, bit) =>
        Number(levels[1]![start + bit * BIT_TICKS]! > levels[0]![start + bit * BIT_TICKS]!),
      );
      const call = readCall(bytesOf(bits));
      const found = call && { call: { ...call, startTick: from + start }, contrast: contrast(levels, start, bits) };
      if (found !== null && found.contrast > (best?.contrast ?? LEAST_CONTRAST)) best = found;
    }
  }
  return best?.call ?? null;
}

/** Whether these bytes start anywhere in that stretch. */
export function isKeyed(baseband: Baseband, bytes: Uint8Array, from: number, ticks: number): boolean {
  const bits = bitsOf(bytes);
  const span = bits.length * BIT_TICKS;
  const { re, im } = baseband.take(from, ticks + span);
  const powers = re.map((value, index) => value ** 2 + im[index]! ** 2);
  return OFFSETS_HZ.some((offsetHz) => {
    const levels = levelsAt(baseband, from, ticks + span, offsetHz);
    for (let start = 0; start < ticks; start += SEARCH_STEP_TICKS) {
      if (!(contrast(levels, start, bits) > LEAST_CONTRAST)) continue;
      const least = (LEAST_TONE_SHARE * sum(powers.subarray(start, start + span))) / span;
      const clear = bits.filter((bit, index) => levels[bit]![start + index * BIT_TICKS]! ** 2 > least);
      // On the longest path the next call cuts off the end of the answer.
      if (clear.length >= 0.6 * bits.length) return true;
    }
    return false;
  });
}
