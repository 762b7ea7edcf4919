// The ten-unit code and the frame of M.493, Annex 1. A bit of 1 is Y, the lower radio frequency.

export const CHARACTER_BITS = 10;
export const SYMBOLS = 128;
/** Slots alternate between first copies (DX) and second ones (RX), which come this many slots later. */
export const REPEAT_SLOTS = 5;
export const DX_PHASING = [125, 125, 125, 125, 125, 125];
export const RX_PHASING = [111, 110, 109, 108, 107, 106, 105, 104];

/** For each symbol: its seven bits from the lowest, then the count of zeros among them from the highest. */
export const CHARACTERS = Array.from({ length: SYMBOLS }, (_, symbol) => {
  const bits = Array.from({ length: 7 }, (_bit, place) => (symbol >> place) & 1);
  const zeros = bits.filter((bit) => bit === 0).length;
  return [...bits, zeros >> 2, (zeros >> 1) & 1, zeros & 1];
});

/** Of the format once, the content, and the end of sequence once. */
export const eccOf = (symbols: readonly number[]): number => symbols.reduce((ecc, symbol) => ecc ^ symbol, 0);
