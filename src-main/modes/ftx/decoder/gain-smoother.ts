// Follows a decoded signal's complex gain. Too slow a filter leaves part of the signal behind, and too fast a one takes
// the weaker signals under it along, so the width is the one that best predicts each symbol from its neighbours.
import { ComplexArray } from '../../../dsp/fft.ts';
import type { Kernels } from '../../../dsp/kernels.ts';

/** Half-widths of the Hann windows, in symbols. */
const REACHES = [1.5, 2.2, 3.2, 4.6, 7, 10, 15, 24];
const MAX_REACH = 24;
/** A trial leaves the symbol itself out, and so asks for a wider window than the real fit needs. */
const NARROWING = 0.8;

/** A sequence with room on both sides for a window to hang over. */
class Padded {
  readonly values: Float32Array;

  constructor(kernels: Kernels, length: number, padding: number) {
    this.values = kernels.floats(length + 2 * padding + 4).subarray(padding, padding + length);
  }
}

function hann(kernels: Kernels, reach: number, hasHole: boolean): Float32Array {
  const half = Math.ceil(reach) - 1;
  const taps = kernels.floats(2 * half + 1);
  for (let tap = -half; tap <= half; tap++)
    taps[half + tap] = hasHole && tap === 0 ? 0 : 1 + Math.cos((Math.PI * tap) / reach);
  return taps;
}

/** Weighted least squares in a sliding window: the result is the smoothed `re` and `im` over the smoothed `weights`. */
class Regression {
  readonly re: Float32Array;
  readonly im: Float32Array;
  readonly weights: Float32Array;
  readonly fit: ComplexArray;
  private readonly kernels: Kernels;
  private readonly sums: Float32Array;

  constructor(kernels: Kernels, length: number, padding: number) {
    this.kernels = kernels;
    this.re = new Padded(kernels, length, padding).values;
    this.im = new Padded(kernels, length, padding).values;
    this.weights = new Padded(kernels, length, padding).values;
    this.fit = new ComplexArray(kernels, 4 * Math.ceil(length / 4));
    this.sums = kernels.floats(this.fit.length);
  }

  solve(taps: Float32Array): void {
    const { fit, sums } = this;
    const smooth = (values: Float32Array, out: Float32Array): void => {
      const first = values.byteOffset - 2 * (taps.length - 1);
      this.kernels.run.convolve(first, taps.byteOffset, taps.length, out.byteOffset, values.length);
    };
    smooth(this.re, fit.re);
    smooth(this.im, fit.im);
    smooth(this.weights, sums);
    for (let index = 0; index < fit.length; index++) {
      const scale = 1 / (sums[index]! + 1e-6);
      fit.re[index]! *= scale;
      fit.im[index]! *= scale;
    }
  }
}

export class GainSmoother {
  private readonly blocksPerSymbol: number;
  private readonly blocks: Regression;
  private readonly symbols: Regression;
  private readonly windows: { trial: Float32Array; final: Float32Array }[];

  constructor(kernels: Kernels, symbolCount: number, blocksPerSymbol: number) {
    this.blocksPerSymbol = blocksPerSymbol;
    this.blocks = new Regression(kernels, symbolCount * blocksPerSymbol, MAX_REACH * blocksPerSymbol);
    this.symbols = new Regression(kernels, symbolCount, MAX_REACH);
    this.windows = REACHES.map((reach) => ({
      trial: hann(kernels, reach, true),
      final: hann(kernels, reach * NARROWING * blocksPerSymbol, false),
    }));
  }

  /**
   * Explains `rest` as `shape` times a smooth gain, as far as that predicts better than nothing. What it explains
   * moves from `rest` to `model`.
   */
  explain(shape: Float32Array, rest: ComplexArray, model: ComplexArray, isCertain: boolean): void {
    const { blocks, symbols } = this;
    for (const sums of [symbols.re, symbols.im, symbols.weights]) sums.fill(0);
    for (let block = 0; block < shape.length; block++) {
      const symbol = Math.floor(block / this.blocksPerSymbol);
      symbols.re[symbol]! += blocks.re[block] = shape[block]! * rest.re[block]!;
      symbols.im[symbol]! += blocks.im[block] = shape[block]! * rest.im[block]!;
      symbols.weights[symbol]! += blocks.weights[block] = shape[block]! ** 2;
    }
    const gains = this.windows.map(({ trial }) => this.predictionGain(trial));
    const best = Math.max(...gains);
    if (best <= 0 && !isCertain) return;
    blocks.solve(this.windows[gains.indexOf(best)]!.final);
    for (let block = 0; block < shape.length; block++) {
      const re = shape[block]! * blocks.fit.re[block]!;
      const im = shape[block]! * blocks.fit.im[block]!;
      rest.re[block]! -= re;
      rest.im[block]! -= im;
      model.re[block]! += re;
      model.im[block]! += im;
    }
  }

  /** The energy saved by predicting each symbol from the others in the window. */
  private predictionGain(taps: Float32Array): number {
    const { re, im, weights, fit } = this.symbols;
    this.symbols.solve(taps);
    let saved = 0;
    for (let symbol = 0; symbol < re.length; symbol++) {
      const [fitRe, fitIm] = [fit.re[symbol]!, fit.im[symbol]!];
      saved += 2 * (re[symbol]! * fitRe + im[symbol]! * fitIm) - weights[symbol]! * (fitRe * fitRe + fitIm * fitIm);
    }
    return saved;
  }
}
