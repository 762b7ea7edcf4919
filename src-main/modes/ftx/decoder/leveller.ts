// A receiver's AGC lets the noise rise by tens of decibels whenever a loud station stops, and so does a burst of static.
// Those stretches are turned down to the level of the rest, or they would outweigh it in every mean.
import { ComplexArray, Fft } from '../../../dsp/fft.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import { SAMPLE_RATE_HZ } from '../../../dsp/sample-rate.ts';

const FRAME_SAMPLES = 512;
const HOP_SAMPLES = FRAME_SAMPLES / 2;
/** The part of the passband that every receiver has. */
const FIRST_BIN = Math.round((300 * FRAME_SAMPLES) / SAMPLE_RATE_HZ);
const BINS = Math.round((2400 * FRAME_SAMPLES) / SAMPLE_RATE_HZ);
/** Only what is this much above the usual level is touched: a gain that followed chance would modulate every signal. */
const LOUD_RATIO = 2;
/** Below the median, so that a loud stretch can last over half the slot. */
const USUAL_QUANTILE = 0.4;
/** A step this large, in nepers, is no chance and is followed at once. */
const SUDDEN_STEP = 0.5;
const SMOOTHING = [1, 2, 3, 2, 1].map((tap) => tap / 9);

export class Leveller {
  private readonly frame: ComplexArray;
  private readonly fft: Fft;
  private readonly window = Float32Array.from(
    { length: FRAME_SAMPLES },
    (_, n) => Math.sin((Math.PI * n) / FRAME_SAMPLES) ** 2,
  );

  constructor(kernels: Kernels) {
    this.frame = new ComplexArray(kernels, FRAME_SAMPLES);
    this.fft = new Fft(kernels, FRAME_SAMPLES);
  }

  level(audio: Float32Array): void {
    const frames = Math.floor(audio.length / HOP_SAMPLES) - 1;
    if (frames < SMOOTHING.length) return;
    const raw = Float64Array.from({ length: frames }, (_, index) => this.logLevel(audio, index * HOP_SAMPLES));
    const at = (values: Float64Array, index: number): number => values[Math.min(frames - 1, Math.max(0, index))]!;
    const levels = raw.map((_, index) =>
      Math.max(
        SMOOTHING.reduce((sum, tap, lag) => sum + tap * at(raw, index + lag - 2), 0),
        Math.max(at(raw, index - 1), raw[index]!, at(raw, index + 1)) - SUDDEN_STEP,
      ),
    );
    const limit = levels.toSorted()[Math.floor(USUAL_QUANTILE * frames)]! + Math.log(LOUD_RATIO);
    const gains = levels.map((level) => Math.exp(Math.min(0, limit - level) / 2));
    for (let hop = 0; hop * HOP_SAMPLES < audio.length; hop++) {
      const [from, to] = [at(gains, hop - 1), at(gains, hop)];
      if (from === 1 && to === 1) continue;
      const part = audio.subarray(hop * HOP_SAMPLES, (hop + 1) * HOP_SAMPLES);
      for (let index = 0; index < part.length; index++) part[index]! *= from + ((to - from) * index) / HOP_SAMPLES;
    }
  }

  /** The mean logarithm of the bins' powers, which a few loud signals hardly move. */
  private logLevel(audio: Float32Array, start: number): number {
    const { re, im } = this.frame;
    for (let index = 0; index < FRAME_SAMPLES; index++) re[index] = this.window[index]! * audio[start + index]!;
    im.fill(0);
    this.fft.forward(this.frame);
    let sum = 0;
    for (let bin = FIRST_BIN; bin < FIRST_BIN + BINS; bin++) sum += Math.log(re[bin]! ** 2 + im[bin]! ** 2 + 1e-12);
    return sum / BINS;
  }
}
