// The numbers of ITU-R M.1798 §3. What it leaves open is in `choices.ts`.
import type { OfdmExtension } from '../../../src-shared/link.ts';
import { TONE_SYMBOLS } from './choices.ts';

/** Table 3: N, Fs and R. */
export const CARRIERS = 32;
export const MODEM_RATE_HZ = 8000;
export const INTERPOLATION = 3;
/** "Interpolator": 33 taps. */
export const INTERPOLATOR_REACH = 16;
/** "Upconverter". */
export const CENTRE_HZ = 1700;
export const CARRIER_SPACING_HZ = MODEM_RATE_HZ / INTERPOLATION / CARRIERS;
/** The lowest comes first. */
export const carrierHz = (carrier: number): number => CENTRE_HZ + (carrier - CARRIERS / 2) * CARRIER_SPACING_HZ;
/** Table 5: the phase step, in quarter turns, for the bit pairs 00, 01, 10 and 11. */
export const QUARTER_TURNS = [0, 1, 3, 2] as const;

/** "IRS response format". */
export const WORDS = { ack: 0x56a9, nak: 0xa956, forcedOver: 0x6a95, endAck: 0x956a } as const;
export type Word = keyof typeof WORDS;
export const WORD_SYMBOLS = 8;

/** The receiver's clock: all times in this mode are counted in its samples, which divide every symbol. */
export const TICK_RATE_HZ = 4000;
export const ticksIn = (ms: number): number => Math.round((ms * TICK_RATE_HZ) / 1000);
export const FFT_TICKS = 48;
/** What a cycle leaves for the path and for both stations to turn round ("Frame timing"; Table 3). */
export const GAP_TICKS = ticksIn(224);

export type OfdmMode = 'ofdm' | 'ofdm-short';
export type BurstKind = 'long' | 'short';

/** A burst is a preamble, of tone and then sync symbols, and frames. A frame has a block or a word on each carrier. */
export interface BurstShape {
  toneSymbols: number;
  preambleSymbols: number;
  frameSymbols: number;
  ticks: number;
}

export interface Profile extends Record<BurstKind, BurstShape> {
  mode: OfdmMode;
  extension: OfdmExtension;
  symbolTicks: number;
  frames: number;
  dataBytes: number;
  cycleTicks: number;
}

const FRAMINGS = {
  // Table 3 and "Long-frame format": 1998 and 270 ms.
  ofdm: { frames: 2, dataBytes: 14, preambles: { long: 4, short: 4 } },
  // "Frame timing" and "ISS block format": 1080 and 216 ms.
  'ofdm-short': { frames: 1, dataBytes: 10, preambles: { long: 24, short: 8 } },
} as const;
/** Two of header and two of CRC. */
export const BLOCK_OVERHEAD_BYTES = 4;

export function profileOf(mode: OfdmMode, extension: OfdmExtension): Profile {
  const { frames, dataBytes, preambles } = FRAMINGS[mode];
  const symbolTicks = (FFT_TICKS * (CARRIERS + extension)) / CARRIERS;
  const shape = (kind: BurstKind, frameSymbols: number): BurstShape => ({
    toneSymbols: TONE_SYMBOLS[mode][kind],
    preambleSymbols: preambles[kind],
    frameSymbols,
    ticks: symbolTicks * (preambles[kind] + frames * frameSymbols),
  });
  const [long, short] = [shape('long', 4 * (dataBytes + BLOCK_OVERHEAD_BYTES)), shape('short', WORD_SYMBOLS)];
  return {
    mode,
    extension,
    symbolTicks,
    frames,
    dataBytes,
    long,
    short,
    cycleTicks: long.ticks + short.ticks + GAP_TICKS,
  };
}

/** From the start of the burst. */
export function frameStartTicks(profile: Profile, kind: BurstKind, frame: number): number {
  const { preambleSymbols, frameSymbols } = profile[kind];
  return profile.symbolTicks * (preambleSymbols + frame * frameSymbols);
}
