// The shape of the MFSK frame that this instance of the kernels decodes.
import { getInt } from './simd';

export const MAX_SYMBOLS = 104;
export const MAX_TONES = 8;
/** A cell is one tone of one symbol, at index symbol · toneCount + tone. Arrays of cells have this length. */
export const CELLS = MAX_SYMBOLS * MAX_TONES;

export let symbolCount = 0;
export let toneCount = 0;
export let bitsPerSymbol = 0;
let syncTones: usize = 0;
let toneBits: usize = 0;

/** The symbols that lie inside the recording; the others are erasures. */
export let firstHeard = 0;
export let endHeard = 0;

export function setFrame(symbols: i32, bits: i32, syncToneTable: usize, toneBitsTable: usize): void {
  symbolCount = symbols;
  bitsPerSymbol = bits;
  toneCount = 1 << bits;
  syncTones = syncToneTable;
  toneBits = toneBitsTable;
}

export function setHeardSymbols(first: i32, end: i32): void {
  firstHeard = first;
  endHeard = end;
}

/** Negative for a data symbol. */
export function syncTone(symbol: i32): i32 {
  return getInt(syncTones, symbol);
}

/** Bit `place` of those that the tone stands for, in sending order. */
export function toneBit(tone: i32, place: i32): i32 {
  return (getInt(toneBits, tone) >> (bitsPerSymbol - 1 - place)) & 1;
}
