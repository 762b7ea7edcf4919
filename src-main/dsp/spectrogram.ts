// The power spectrum of running audio, a row at a time.
import { ComplexArray, Fft } from './fft.ts';
import { Kernels } from './kernels.ts';

export interface SpectrogramShape {
  /** Of the Hann window, in samples. */
  size: number;
  hop: number;
  spectraPerRow: number;
  firstBin: number;
  endBin: number;
}

export class Spectrogram {
  /** Samples since the start, or the last reset. */
  count = 0;
  private readonly shape: SpectrogramShape;
  private readonly window: Float32Array;
  private readonly recent: Float32Array;
  private readonly powers: Float32Array;
  private readonly frame: ComplexArray;
  private readonly fft: Fft;

  constructor(shape: SpectrogramShape) {
    const [{ size, firstBin, endBin }, kernels] = [shape, new Kernels()];
    this.shape = shape;
    this.window = Float32Array.from({ length: size }, (_, index) => Math.sin((Math.PI * index) / size) ** 2);
    this.recent = new Float32Array(size);
    this.powers = new Float32Array(endBin - firstBin);
    this.frame = new ComplexArray(kernels, size);
    this.fft = new Fft(kernels, size);
  }

  /** Gives each row that these samples complete. It is valid until the next. */
  *push(samples: Float32Array): Generator<Float32Array> {
    const { size, hop, spectraPerRow } = this.shape;
    for (const sample of samples) {
      this.recent[this.count++ % size] = sample;
      if (this.count % hop !== 0) continue;
      this.addSpectrum();
      if (this.count % (hop * spectraPerRow) !== 0) continue;
      yield this.powers;
      this.powers.fill(0);
    }
  }

  reset(): void {
    this.powers.fill(0);
    this.count = 0;
  }

  private addSpectrum(): void {
    const [{ size, firstBin, endBin }, { re, im }] = [this.shape, this.frame];
    for (let index = 0; index < size; index++)
      re[index] = this.window[index]! * this.recent[(this.count + index) % size]!;
    im.fill(0);
    this.fft.forward(this.frame);
    for (let bin = firstBin; bin < endBin; bin++) this.powers[bin - firstBin]! += re[bin]! ** 2 + im[bin]! ** 2;
  }
}
