// Where in the passband a pair of tones 200 Hz apart stands out.
import type { Baseband } from '../../../dsp/baseband.ts';
import { ComplexArray, Fft } from '../../../dsp/fft.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import { peakIndex, quantile, smoothed } from '../../../dsp/statistics.ts';
import { HALF_SHIFT_HZ } from '../one/frames.ts';
import { TICK_RATE_HZ } from '../tones.ts';

const SIZE = 240;
const BIN_HZ = TICK_RATE_HZ / SIZE;
const TONE_BINS = HALF_SHIFT_HZ / BIN_HZ;
/** A keyed tone is about this wide to each side. */
const TONE_REACH = 3;
/** Centres from 350 to 2650 Hz. */
const EDGE_BINS = 28;
/** Over the usual level. Noise gives 1 ± 0.1, and a signal at −8 dB about 3. */
const LEAST_RISE = 1.5;
const MOST_CENTRES = 2;

export class CentreFinder {
  private readonly frame: ComplexArray;
  private readonly fft: Fft;

  constructor(kernels: Kernels) {
    this.frame = new ComplexArray(kernels, SIZE);
    this.fft = new Fft(kernels, SIZE);
  }

  /** As offsets from the baseband's centre, the strongest first. */
  find(baseband: Baseband, from: number, ticks: number): number[] {
    const levels = smoothed(this.spectrum(baseband, from, ticks), TONE_REACH);
    const least = LEAST_RISE * quantile(levels.subarray(EDGE_BINS, -EDGE_BINS), 0.5);
    const pairs = levels.map((_, bin) =>
      bin < EDGE_BINS || bin > SIZE - EDGE_BINS ? 0 : Math.sqrt(levels[bin - TONE_BINS]! * levels[bin + TONE_BINS]!),
    );
    const centres: number[] = [];
    for (let best = peakIndex(pairs); pairs[best]! > least && centres.length < MOST_CENTRES; best = peakIndex(pairs)) {
      centres.push((best - SIZE / 2) * BIN_HZ);
      pairs.fill(0, best - TONE_REACH, best + TONE_REACH + 1);
    }
    return centres;
  }

  private spectrum(baseband: Baseband, from: number, ticks: number): Float32Array {
    const { frame } = this;
    const powers = new Float32Array(SIZE);
    for (let start = from; start + SIZE <= from + ticks; start += SIZE / 2) {
      const { re, im } = baseband.take(start, SIZE);
      for (let at = 0; at < SIZE; at++) {
        const window = Math.sin((Math.PI * at) / SIZE);
        [frame.re[at], frame.im[at]] = [window * re[at]!, window * im[at]!];
      }
      this.fft.forward(frame);
      for (let bin = 0; bin < SIZE; bin++)
        powers[(bin + SIZE / 2) % SIZE]! += frame.re[bin]! ** 2 + frame.im[bin]! ** 2;
    }
    return powers;
  }
}
