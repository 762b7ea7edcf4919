// From words to tones (A.5.2.2.3, A.5.2.2.4), and from tones to audio (A.5.1).
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { golayEncode } from './golay.ts';

export const TONES = 8;
export const LOWEST_TONE_HZ = 750;
export const TONE_SPACING_HZ = 250;
export const SYMBOL_MS = 8;
/** Also the bits of a copy: three copies go out, at three bits a symbol. */
export const WORD_SYMBOLS = 49;
/** Trw. */
export const WORD_MS = WORD_SYMBOLS * SYMBOL_MS;
/** The last bit of a copy is a 0 that carries nothing. */
export const CODED_BITS = 48;
/** The three bits of each tone, the earliest on the left. */
export const TONE_BITS = [0b000, 0b001, 0b011, 0b010, 0b110, 0b111, 0b101, 0b100];
const TONE_OF_BITS = TONE_BITS.map((_, bits) => TONE_BITS.indexOf(bits));
/** What the transmitter takes up above the dial. */
export const ALE_BAND = { lowHz: 500, highHz: 2750 };
/** Against key clicks. */
const RAMP_SECONDS = 0.002;

export function tonesOf(word: number): Uint8Array {
  const [upper, lower] = [golayEncode(word >> 12), golayEncode(word & 0xfff) ^ 0xfff];
  const tones = new Uint8Array(WORD_SYMBOLS);
  for (let sent = 0, bits = 0; sent < 3 * WORD_SYMBOLS; sent++) {
    const index = sent % WORD_SYMBOLS;
    const bit = index === CODED_BITS ? 0 : ((index % 2 === 0 ? upper : lower) >> (23 - (index >> 1))) & 1;
    bits = ((bits << 1) | bit) & 7;
    if (sent % 3 === 2) tones[(sent - 2) / 3] = TONE_OF_BITS[bits]!;
  }
  return tones;
}

/** At full scale. A symbol holds whole cycles, so each tone begins and ends at a peak. */
export function renderWords(words: readonly number[], rateHz = SAMPLE_RATE_HZ): Float32Array {
  const tones = words.flatMap((word) => [...tonesOf(word)]);
  const samples = new Float32Array(Math.floor((tones.length * SYMBOL_MS * rateHz) / 1000));
  for (let index = 0; index < samples.length; index++) {
    const hz = LOWEST_TONE_HZ + TONE_SPACING_HZ * tones[Math.floor((1000 * index) / (SYMBOL_MS * rateHz))]!;
    const rise = Math.min(index, samples.length - index) / (RAMP_SECONDS * rateHz);
    const gain = rise < 1 ? Math.sin((Math.PI * rise) / 2) ** 2 : 1;
    samples[index] = gain * Math.cos(2 * Math.PI * (((hz * index) / rateHz) % 1));
  }
  return samples;
}
