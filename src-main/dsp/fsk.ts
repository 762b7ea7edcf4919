// Two-tone FSK: keying it, and measuring a tone bit by bit.
import { rotate, type Complex } from './baseband.ts';
import { SAMPLE_RATE_HZ } from './sample-rate.ts';

export interface Tone {
  hz: number;
  seconds: number;
}

/** Of a sine at full scale. */
export const FSK_RMS = Math.SQRT1_2;
/** Against key clicks. */
const RAMP_SAMPLES = 24;

/** With continuous phase, at full scale. */
export function keyTones(tones: readonly Tone[]): Float32Array {
  const lengths = tones.map(({ seconds }) => Math.round(seconds * SAMPLE_RATE_HZ));
  const samples = new Float32Array(lengths.reduce((total, length) => total + length, 0));
  let [at, turns] = [0, 0];
  tones.forEach(({ hz }, index) => {
    for (const end = at + lengths[index]!; at < end; at++, turns += hz / SAMPLE_RATE_HZ) {
      const rise = Math.min(1, Math.min(at, samples.length - at) / RAMP_SAMPLES);
      samples[at] = Math.sin((Math.PI * rise) / 2) ** 2 * Math.sin(2 * Math.PI * turns);
    }
  });
  return samples;
}

/** For each sample, the amplitude of a tone over the `span` samples from there on. */
export function toneLevels(signal: Complex, turnsPerSample: number, span: number): Float32Array {
  const mixed = { re: signal.re.slice(), im: signal.im.slice() };
  rotate(mixed, -turnsPerSample);
  const levels = new Float32Array(Math.max(0, mixed.re.length - span + 1));
  let re = 0;
  let im = 0;
  for (let index = 0; index < mixed.re.length; index++) {
    re += mixed.re[index]!;
    im += mixed.im[index]!;
    const first = index - span + 1;
    if (first < 0) continue;
    levels[first] = Math.sqrt(re * re + im * im) / span;
    re -= mixed.re[first]!;
    im -= mixed.im[first]!;
  }
  return levels;
}
