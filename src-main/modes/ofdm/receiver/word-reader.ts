// Reads a response softly. A NAK taken for an ACK would lose a block, so any doubt is a NAK.
import { complex, rotate, type Complex } from '../../../dsp/baseband.ts';
import { mean, quantile } from '../../../dsp/statistics.ts';
import { CARRIERS, WORD_SYMBOLS, type Word } from '../protocol.ts';
import { COSINES, stepsOf, wordBytes } from '../symbols.ts';

/** The logarithm of the odds by which a word must beat the others. */
const LEAST_MARGIN = 14;
/** With the symbol before it. */
const SPAN = WORD_SYMBOLS + 1;
const TONE_TRIES = 16;

/** An interfering carrier, at any frequency, is one more thing that a word must beat. */
const TONES = Array.from({ length: TONE_TRIES }, (_, step) => {
  const tone = complex(SPAN);
  tone.re.fill(1);
  rotate(tone, step / TONE_TRIES);
  return tone;
});

function templateOf(word: Word, slot: number): Complex {
  let phase = 0;
  const phases = [0, ...stepsOf(wordBytes(word), slot).map((step) => (phase = (phase + step) & 3))];
  return {
    re: Float32Array.from(phases, (each) => COSINES[each]!),
    im: Float32Array.from(phases, (each) => COSINES[(each + 3) & 3]!),
  };
}

const TEMPLATES = Array.from({ length: 2 * CARRIERS }, (_, slot) => ({
  ack: templateOf('ack', slot),
  nak: templateOf('nak', slot),
  forcedOver: templateOf('forcedOver', slot),
  endAck: templateOf('endAck', slot),
}));

/** The energy of the symbols from `first` on that the template explains, at whatever phase. */
function explained({ re, im }: Complex, first: number, template: Complex): number {
  let [sumRe, sumIm] = [0, 0];
  for (let index = 0; index < SPAN; index++) {
    sumRe += re[first + index]! * template.re[index]! + im[first + index]! * template.im[index]!;
    sumIm += im[first + index]! * template.re[index]! - re[first + index]! * template.im[index]!;
  }
  return (sumRe ** 2 + sumIm ** 2) / SPAN;
}

function measure(carrier: Complex, slot: number): Record<Word | 'tone' | 'noise', number> {
  const first = WORD_SYMBOLS * Math.floor(slot / CARRIERS);
  const fit = (word: Word): number => explained(carrier, first, TEMPLATES[slot]![word]);
  const fits = { ack: fit('ack'), nak: fit('nak'), forcedOver: fit('forcedOver'), endAck: fit('endAck') };
  const power = mean(carrier.re.subarray(first, first + SPAN).map((re, at) => re ** 2 + carrier.im[first + at]! ** 2));
  return {
    ...fits,
    tone: Math.max(...TONES.map((tone) => explained(carrier, first, tone))),
    noise: (SPAN * power - Math.max(...Object.values(fits))) / (SPAN - 1),
  };
}

/** A word for each slot. */
export function readWords(carriers: readonly Complex[], frames: number): Word[] {
  const slots = Array.from({ length: frames * CARRIERS }, (_, slot) => measure(carriers[slot % CARRIERS]!, slot));
  // Nine symbols alone can look cleaner than they are.
  const usualNoise = quantile(
    slots.map(({ noise }) => noise),
    0.6,
  );
  return slots.map(({ ack, nak, forcedOver, endAck, tone, noise }) => {
    const margin = LEAST_MARGIN * Math.max(noise, usualNoise);
    const good = Math.max(ack, forcedOver);
    if (good > Math.max(nak, endAck) + margin && good > tone + margin / 2)
      return forcedOver > ack + margin ? 'forcedOver' : 'ack';
    return endAck > Math.max(good, nak, tone) + margin ? 'endAck' : 'nak';
  });
}
