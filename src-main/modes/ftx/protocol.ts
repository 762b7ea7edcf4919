// The numbers that define FT8 and FT4 (paper, sections 4 and 5).
//
//   FT8   S 29 data  S 29 data  S                      S: 7 Costas tones; 79 symbols of 8 tones
//   FT4 R S1 29 data S2 29 data S3 29 data S4 R        S1 to S4: 4 tones each; 103 symbols of 4 tones; R: a ramp
import { SLOT_MS, type FtxMode } from '../../../src-shared/ftx.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { encodeCodeword } from './code/codeword.ts';
import { payloadToBits, type Payload } from './message/bits.ts';

/** In a frame, a symbol that carries data and not a sync tone. */
export const DATA = -1;
const DATA_SYMBOLS_PER_BLOCK = 29;

export interface Protocol {
  mode: FtxMode;
  slotSeconds: number;
  symbolSamples: number;
  symbolSeconds: number;
  /** Also the symbol rate: the modulation index is 1. */
  toneSpacingHz: number;
  toneCount: number;
  bitsPerSymbol: number;
  /** The bits that each tone stands for (Table 3). */
  toneBits: readonly number[];
  /** For each symbol its sync tone, or `DATA`. */
  frame: readonly number[];
  /** The Gaussian filter's bandwidth-time product. */
  gaussianBt: number;
  /** Symbols of tone 0 that are sent before and after the frame. */
  rampSymbols: number;
  /** The length of the raised-cosine rise and fall. */
  rampSeconds: number;
  /** When the frame's first symbol starts at DT = 0. */
  frameStartSeconds: number;
  /** XORed with the payload before the CRC (Appendix A). */
  scrambler: Payload;
}

function frameOf(syncBlocks: number[][]): number[] {
  const data = Array.from({ length: DATA_SYMBOLS_PER_BLOCK }, () => DATA);
  return syncBlocks.flatMap((block, index) => (index === 0 ? block : data.concat(block)));
}

function symbolTiming(symbolSamples: number): Pick<Protocol, 'symbolSamples' | 'symbolSeconds' | 'toneSpacingHz'> {
  return {
    symbolSamples,
    symbolSeconds: symbolSamples / SAMPLE_RATE_HZ,
    toneSpacingHz: SAMPLE_RATE_HZ / symbolSamples,
  };
}

const FT8_COSTAS = [3, 1, 4, 0, 6, 5, 2];

export const FT8: Protocol = {
  mode: 'ft8',
  slotSeconds: SLOT_MS.ft8 / 1000,
  ...symbolTiming(1920),
  toneCount: 8,
  bitsPerSymbol: 3,
  toneBits: [0b000, 0b001, 0b011, 0b010, 0b110, 0b100, 0b101, 0b111],
  frame: frameOf([FT8_COSTAS, FT8_COSTAS, FT8_COSTAS]),
  gaussianBt: 2,
  rampSymbols: 0,
  rampSeconds: 0.02,
  frameStartSeconds: 0.5,
  scrambler: 0n,
};

export const FT4: Protocol = {
  mode: 'ft4',
  slotSeconds: SLOT_MS.ft4 / 1000,
  ...symbolTiming(576),
  toneCount: 4,
  bitsPerSymbol: 2,
  toneBits: [0b00, 0b01, 0b11, 0b10],
  frame: frameOf([
    [0, 1, 3, 2],
    [1, 0, 2, 3],
    [2, 3, 1, 0],
    [3, 2, 0, 1],
  ]),
  gaussianBt: 1,
  rampSymbols: 1,
  rampSeconds: 0.048,
  frameStartSeconds: 0.5,
  scrambler: 0b01001010010111101000100110110100101100001000101001111001010101011011111000101n,
};

export const PROTOCOLS: Record<FtxMode, Protocol> = { ft8: FT8, ft4: FT4 };

function codewordTones(protocol: Protocol, codeword: Uint8Array): Uint8Array {
  let position = 0;
  return Uint8Array.from(protocol.frame, (syncTone) => {
    if (syncTone !== DATA) return syncTone;
    let bits = 0;
    for (let count = 0; count < protocol.bitsPerSymbol; count++) bits = (bits << 1) | codeword[position++]!;
    return protocol.toneBits.indexOf(bits);
  });
}

function payloadCodeword(protocol: Protocol, payload: Payload): Uint8Array {
  return encodeCodeword(payloadToBits(payload ^ protocol.scrambler));
}

/** The frame's tones, without ramp symbols. */
export function frameTones(protocol: Protocol, payload: Payload): Uint8Array {
  return codewordTones(protocol, payloadCodeword(protocol, payload));
}

/** Every tone that is sent, as `ft8code` and `ft4code` list them. */
export function channelTones(protocol: Protocol, payload: Payload): number[] {
  const ramp = Array.from({ length: protocol.rampSymbols }, () => 0);
  return [...ramp, ...frameTones(protocol, payload), ...ramp];
}
