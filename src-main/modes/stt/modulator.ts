// Packets as audio, alone or under speech.
import { InputError } from '../../../src-shared/errors.ts';
import type { SttSpeed } from '../../../src-shared/stt.ts';
import { powerWhileOn } from '../../dsp/channel.ts';
import { BandPass } from '../../dsp/filters.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { fromDb } from '../../dsp/statistics.ts';
import { CARRIER_HZ, LEVEL_DB, pulse, PULSE_REACH, transmissionOf } from './framing.ts';

const STEPS_PER_SYMBOL = 1024;
/** What an FM radio leaves of speech. */
export const SPEECH_HZ = [300, 3000] as const;

/** As the carrier turns once a symbol, each of the four phases always has the same shape. */
const SHAPES = [0, 1, 2, 3].map((phase) =>
  Float32Array.from({ length: 2 * PULSE_REACH * STEPS_PER_SYMBOL + 1 }, (_, step) => {
    const time = step / STEPS_PER_SYMBOL - PULSE_REACH;
    return Math.SQRT2 * pulse(time) * Math.cos(2 * Math.PI * (time + phase / 4));
  }),
);

export function airSeconds(packets: Uint8Array[], speed: SttSpeed): number {
  return (transmissionOf(packets).length - 1 + 2 * PULSE_REACH) / CARRIER_HZ[speed];
}

/** Peaks reach a little over twice the `rms`. */
export function modulate(packets: Uint8Array[], speed: SttSpeed, rms: number, rateHz = SAMPLE_RATE_HZ): Float32Array {
  const period = rateHz / CARRIER_HZ[speed];
  const samples = new Float32Array(Math.ceil(airSeconds(packets, speed) * rateHz));
  transmissionOf(packets).forEach((phase, symbol) => {
    const shape = SHAPES[phase]!;
    const end = Math.min(samples.length, (symbol + 2 * PULSE_REACH) * period);
    for (let at = Math.ceil(symbol * period); at < end; at++)
      samples[at]! += rms * shape[Math.round((at / period - symbol) * STEPS_PER_SYMBOL)]!;
  });
  return samples;
}

/** The speech is cleared of what lies below its band. The packets go once, and again as often as they fit under it. */
export function underSpeech(packets: Uint8Array[], speed: SttSpeed, speech: Float32Array): Float32Array {
  const voice = speech.slice();
  new BandPass(...SPEECH_HZ, SAMPLE_RATE_HZ).apply(voice);
  const power = powerWhileOn(voice, SAMPLE_RATE_HZ);
  if (!(power > 0)) throw new InputError('the speech is silent');
  const rounds = Math.max(1, Math.floor(voice.length / SAMPLE_RATE_HZ / airSeconds(packets, speed)));
  const signal = modulate(
    Array.from({ length: rounds }, () => packets).flat(),
    speed,
    Math.sqrt(power * fromDb(LEVEL_DB)),
  );
  const [longer, shorter] = voice.length > signal.length ? [voice, signal] : [signal, voice];
  shorter.forEach((sample, at) => (longer[at]! += sample));
  return longer;
}
