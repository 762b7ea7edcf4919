// The level and the tuning of a word whose tones are known.
import { rotate } from '../../../dsp/baseband.ts';
import { LOWEST_TONE_HZ, SYMBOL_MS, TONE_SPACING_HZ, tonesOf, WORD_MS } from '../waveform.ts';
import { BASEBAND_PER_MS, BIN_HZ, CENTRE_HZ, type Place, type Spectrogram } from './spectrogram.ts';

export interface Measure {
  signalPower: number;
  /** Noise and distortion, in about 3 kHz. */
  noisePower: number;
  offsetHz: number;
}

const RATE_HZ = 1000 * BASEBAND_PER_MS;
const SYMBOL = SYMBOL_MS * BASEBAND_PER_MS;
/** Only the middle of a symbol is used, clear of the echo of the one before and of an error in timing. */
const [SKIPPED, HALF] = [4, 8];

export function measureWord({ baseband }: Spectrogram, { endMs, shift }: Place, word: number): Measure {
  const { re, im } = baseband.take((endMs - WORD_MS) * BASEBAND_PER_MS, WORD_MS * BASEBAND_PER_MS);
  let [power, tonePower, turnRe, turnIm] = [0, 0, 0, 0];
  const tones = tonesOf(word);
  tones.forEach((tone, symbol) => {
    const first = symbol * SYMBOL + SKIPPED;
    const part = { re: re.subarray(first, first + 2 * HALF), im: im.subarray(first, first + 2 * HALF) };
    rotate(part, (CENTRE_HZ - LOWEST_TONE_HZ - tone * TONE_SPACING_HZ - shift * BIN_HZ) / RATE_HZ);
    const [early, late] = [0, HALF].map((start) => {
      const half = { re: 0, im: 0 };
      for (let at = start; at < start + HALF; at++) {
        half.re += part.re[at]!;
        half.im += part.im[at]!;
        power += part.re[at]! ** 2 + part.im[at]! ** 2;
      }
      tonePower += (half.re ** 2 + half.im ** 2) / HALF;
      return half;
    });
    turnRe += late!.re * early!.re + late!.im * early!.im;
    turnIm += late!.im * early!.re - late!.re * early!.im;
  });
  // One part in HALF of the noise looks like the tone.
  const noise = ((power - tonePower) * HALF) / (HALF - 1);
  const count = 2 * HALF * tones.length;
  return {
    signalPower: (power - noise) / count,
    noisePower: noise / count,
    offsetHz: shift * BIN_HZ + (Math.atan2(turnIm, turnRe) * RATE_HZ) / (2 * Math.PI * HALF),
  };
}
