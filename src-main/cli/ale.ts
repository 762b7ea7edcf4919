// ALE in `sparks decode` and `sparks encode`.
import { hexWord } from '../../src-shared/ale.ts';
import { InputError } from '../../src-shared/errors.ts';
import { formatFrame, parseFrame } from '../modes/ale/frame-text.ts';
import { frameWords, scanningWordsFor } from '../modes/ale/frame.ts';
import { readRecording } from '../modes/ale/receiver/receiver.ts';
import { ALE_BAND, renderWords, tonesOf } from '../modes/ale/waveform.ts';
import type { Line } from './broadcasts.ts';

export function readAle(samples: Float32Array): Line[] {
  return readRecording(samples).map((frame) => {
    const { to, from, messages, conclusion, startMs, snrDb, offsetHz, quality, words } = frame;
    const text = formatFrame(frame);
    const figures = {
      seconds: Math.round(Math.max(0, startMs) / 10) / 100,
      snr: Math.round(snrDb),
      hz: Math.round(offsetHz),
    };
    const hex = words.map((word) => (word === null ? null : hexWord(word)));
    return { plain: text, fields: { text, ...figures, ber: quality.ber, to, from, messages, conclusion, words: hex } };
  });
}

const wordsOf = (text: string, channels: number): number[] => frameWords(parseFrame(text), scanningWordsFor(channels));

/** One word a line. */
export function aleTones(text: string, channels: number): string {
  return wordsOf(text, channels)
    .map((word) => tonesOf(word).join(''))
    .join('\n');
}

export function renderAle(text: string, channels: number, rateHz: number): Float32Array {
  if (rateHz <= 2 * ALE_BAND.highHz) throw new InputError(`ALE needs more than ${2 * ALE_BAND.highHz} samples/s`);
  return renderWords(wordsOf(text, channels), rateHz);
}
