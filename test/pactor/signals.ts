// PACTOR-III bursts, and the measures that the Recommendation gives for them.
import { ComplexArray, Fft } from '../../src-main/dsp/fft.ts';
import { Kernels } from '../../src-main/dsp/kernels.ts';
import { mean, toDb } from '../../src-main/dsp/statistics.ts';
import { payloadBytes } from '../../src-main/modes/pactor/packet.ts';
import { packetCarriers } from '../../src-main/modes/pactor/three/bursts.ts';
import { Modulator } from '../../src-main/modes/pactor/three/modulator.ts';
import { levelOf } from '../../src-main/modes/pactor/three/protocol.ts';
import { randomBytes } from '../support/links.ts';
import { powerBetween } from '../support/spectrum.ts';

/** By speed level, from M.1798 Figure 20. */
export const CREST_DB = [1.9, 2.6, 3.1, 3.8, 5.2, 5.7];

const SIZE = 49_152;
/** The rise and fall of a burst. */
const EDGE_SAMPLES = 180;
const kernels = new Kernels();
const modulators = [0, 1, 2].map((equalizer) => new Modulator(kernels, equalizer));
const [values, fft] = [new ComplexArray(kernels, SIZE), new Fft(kernels, SIZE)];

export function randomPacket(format, random, counter = 0) {
  const bytes = randomBytes(payloadBytes(format), random);
  return { format, bytes, counter, coding: 0, wantsMore: false, asksBreakIn: false, isEnd: false };
}

export function soundOf(packet, { isSwapped = false, equalizer = 0, offsetHz = 0, tail = [] } = {}) {
  return modulators[equalizer].sound(packetCarriers(packet, isSwapped, tail), levelOf(packet.format).crestDb, offsetHz);
}

/** Peak envelope power over mean power, from the audio alone. A steady tone has 0 dB. */
export function crestDb(samples) {
  values.both.fill(0);
  values.re.set(samples);
  fft.forward(values);
  for (const part of [values.re, values.im]) part.fill(0, SIZE / 2);
  fft.inverse(values);
  const powers = samples.map((_, at) => values.re[at] ** 2 + values.im[at] ** 2).subarray(EDGE_SAMPLES, -EDGE_SAMPLES);
  return toDb(powers.reduce((a, b) => Math.max(a, b)) / mean(powers));
}

/** The power outside 400 to 2600 Hz, against all of it. */
export function outsideDb(samples) {
  const outside = powerBetween(samples, 0, 400) + powerBetween(samples, 2610, 6000);
  return toDb(outside / powerBetween(samples, 0, 6000));
}
