// Finds a burst's sync symbols, in time and frequency, by correlation.
import type { Baseband, Complex } from '../../../dsp/baseband.ts';
import { ComplexArray, Fft } from '../../../dsp/fft.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import { sum } from '../../../dsp/statistics.ts';
import { interpolated } from '../modulator.ts';
import { INTERPOLATOR_REACH, MODEM_RATE_HZ, TICK_RATE_HZ, type BurstKind, type Profile } from '../protocol.ts';
import { syncSymbols, type Side } from '../symbols.ts';

/** Every preamble ends in at least this many. */
export const SOUGHT_SYMBOLS = 2;
const SIZE = 512;
const BIN_HZ = TICK_RATE_HZ / SIZE;
/** Two symbols lose under 1 dB when they are 8 Hz off. */
const BINS_PER_TRY = 2;

export interface Template {
  spectrum: Complex;
  ticks: number;
}

export interface Match {
  /** Where the sync symbols end, and the first frame begins. */
  frameTick: number;
  offsetHz: number;
  /** Of the energy there, from 0 to 1. Noise gives 0.013 on average. */
  share: number;
}

export class PreambleSearch {
  private readonly baseband: Baseband;
  private readonly fft: Fft;
  private readonly heard: ComplexArray;
  private readonly product: ComplexArray;

  constructor(kernels: Kernels, baseband: Baseband) {
    this.baseband = baseband;
    this.fft = new Fft(kernels, SIZE);
    this.heard = new ComplexArray(kernels, SIZE);
    this.product = new ComplexArray(kernels, SIZE);
  }

  template({ extension, symbolTicks }: Profile, side: Side, kind: BurstKind): Template {
    const { product } = this;
    const ticks = SOUGHT_SYMBOLS * symbolTicks;
    const { re, im } = interpolated(syncSymbols(side, kind, SOUGHT_SYMBOLS), extension);
    product.both.fill(0);
    for (let tick = 0; tick < ticks; tick++) {
      const at = INTERPOLATOR_REACH + (tick * MODEM_RATE_HZ) / TICK_RATE_HZ;
      [product.re[tick], product.im[tick]] = [re[at]!, im[at]!];
    }
    const scale = 1 / (SIZE * Math.sqrt(sum(product.both.map((value) => value * value))));
    this.fft.forward(product);
    return { ticks, spectrum: { re: product.re.map((x) => scale * x), im: product.im.map((x) => scale * x) } };
  }

  /** The best place for the first frame to begin, from `from` to `to`, within `spreadHz` of `offsetHz`. */
  find(template: Template, from: number, to: number, offsetHz: number, spreadHz: number): Match {
    const { heard, product } = this;
    const { ticks } = template;
    const reach = BINS_PER_TRY * Math.round(spreadHz / BIN_HZ / BINS_PER_TRY);
    const energies = new Float64Array(SIZE + 1);
    let best: Match = { frameTick: from, offsetHz, share: 0 };
    for (let first = from; first < to; first += SIZE - ticks) {
      const { re, im } = this.baseband.take(first - ticks, SIZE, offsetHz);
      for (let tick = 0; tick < SIZE; tick++) energies[tick + 1] = energies[tick]! + re[tick]! ** 2 + im[tick]! ** 2;
      // Where the receiver is muted, a few samples would otherwise match anything.
      const floor = 1e-20 + (0.02 * energies[SIZE]! * ticks) / SIZE;
      heard.re.set(re);
      heard.im.set(im);
      this.fft.forward(heard);
      for (let shift = -reach; shift <= reach; shift += BINS_PER_TRY) {
        this.correlate(template.spectrum, shift);
        for (let lag = 0; lag < Math.min(SIZE - ticks, to - first); lag++) {
          const share =
            (product.re[lag]! ** 2 + product.im[lag]! ** 2) / (energies[lag + ticks]! - energies[lag]! + floor);
          if (share > best.share) best = { frameTick: first + lag, offsetHz: offsetHz + shift * BIN_HZ, share };
        }
      }
    }
    return best;
  }

  private correlate({ re, im }: Complex, shiftBins: number): void {
    const { heard, product } = this;
    for (let bin = 0; bin < SIZE; bin++) {
      const from = (bin + shiftBins) & (SIZE - 1);
      product.re[bin] = heard.re[from]! * re[bin]! + heard.im[from]! * im[bin]!;
      product.im[bin] = heard.im[from]! * re[bin]! - heard.re[from]! * im[bin]!;
    }
    this.fft.inverse(product);
  }
}
