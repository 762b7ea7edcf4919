// The spectrum for the screen, as levels above the noise, so that it looks the same with any receiver's gain.
import { WATERFALL_DB_PER_STEP, WATERFALL_FLOOR_DB, WATERFALL_HZ_PER_BIN } from '../../src-shared/station-state.ts';
import { ComplexArray, Fft } from '../dsp/fft.ts';
import { Kernels } from '../dsp/kernels.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';

const SIZE = Math.round(SAMPLE_RATE_HZ / WATERFALL_HZ_PER_BIN);
const BINS = Math.ceil(4200 / WATERFALL_HZ_PER_BIN);
const HOP = 1000;
const SPECTRA_PER_ROW = 3;
/** The noise is judged where every receiver passes it, by the quiet bins. */
const NOISE_BINS = [300, 2700].map((hz) => Math.round(hz / WATERFALL_HZ_PER_BIN));
const NOISE_QUANTILE = 0.35;

export class Waterfall {
  private readonly window = Float32Array.from({ length: SIZE }, (_, index) => Math.sin((Math.PI * index) / SIZE) ** 2);
  private readonly recent = new Float32Array(SIZE);
  private readonly powers = new Float32Array(BINS);
  private readonly frame: ComplexArray;
  private readonly fft: Fft;
  private count = 0;

  constructor() {
    const kernels = new Kernels();
    this.frame = new ComplexArray(kernels, SIZE);
    this.fft = new Fft(kernels, SIZE);
  }

  /** Gives a row, as `WaterfallRow.bins`, for every quarter of a second. */
  *push(samples: Float32Array): Generator<string> {
    for (const sample of samples) {
      this.recent[this.count++ % SIZE] = sample;
      if (this.count % HOP === 0) this.addSpectrum();
      if (this.count % (HOP * SPECTRA_PER_ROW) === 0) yield this.takeRow();
    }
  }

  private addSpectrum(): void {
    const { re, im } = this.frame;
    for (let index = 0; index < SIZE; index++)
      re[index] = this.window[index]! * this.recent[(this.count + index) % SIZE]!;
    im.fill(0);
    this.fft.forward(this.frame);
    for (let bin = 0; bin < BINS; bin++) this.powers[bin]! += re[bin]! ** 2 + im[bin]! ** 2;
  }

  private takeRow(): string {
    const passband = this.powers.subarray(...NOISE_BINS).toSorted();
    const noise = passband[Math.floor(NOISE_QUANTILE * passband.length)]! + 1e-12;
    const row = Uint8ClampedArray.from(
      this.powers,
      (power) => (10 * Math.log10(power / noise) - WATERFALL_FLOOR_DB) / WATERFALL_DB_PER_STEP,
    );
    this.powers.fill(0);
    return Buffer.from(row.buffer).toString('base64');
  }
}
