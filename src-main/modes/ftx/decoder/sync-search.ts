// The first stage: places where the sync tones stand out in a spectrogram of what has not been decoded yet.
import { ComplexArray, Fft } from '../../../dsp/fft.ts';
import type { Place, SlotSpectrum } from './slot-spectrum.ts';

export interface Candidate extends Place {
  /** In about standard deviations of noise. */
  score: number;
}

const ROWS_PER_SYMBOL = 4;
const BINS_PER_TONE = 2;
const LOWEST_HZ = 100;
const HIGHEST_HZ = 5000;
/** The DT that is searched, in seconds; for FT8, as in WSJT-X. */
const DT_RANGE = { ft8: [-2.5, 2.5], ft4: [-1.2, 1.8] } as const;
/** See `normaliseSpectrogram`: halving it loses weak signals in plain noise, doubling it those beside loud ones. */
const STEADINESS = 8;
const MAX_PEAKS = 4000;
/** Bins on each side over which a level is smoothed, so that its own noise does not weigh the tones unevenly. */
const LEVEL_REACH = 8;
/** A bin this much above its surroundings holds a carrier, and is divided by its own level. */
const CARRIER_RATIO = 1.3;
/** Outside the receiver's filter, 60 dB below the mean, nothing is looked for. */
const EMPTY_RATIO = 1e-6;

export class SyncSearch {
  private readonly spectrum: SlotSpectrum;
  /** The slot as complex samples at half the rate. */
  private readonly audio: ComplexArray;
  private readonly audioFft: Fft;
  private readonly row: ComplexArray;
  private readonly rowFft: Fft;
  private readonly bins: number;
  private readonly firstLag: number;
  private readonly lags: number;
  private readonly spectrogram: Float32Array;
  private readonly means: Float32Array;
  private readonly levels: Float32Array;
  private readonly scores: Float32Array;
  private readonly peaks: Float32Array;

  constructor(spectrum: SlotSpectrum) {
    const { kernels, protocol, spanSymbols } = spectrum;
    this.spectrum = spectrum;
    this.audio = new ComplexArray(kernels, spectrum.re.length);
    this.audioFft = new Fft(kernels, this.audio.length);
    this.row = new ComplexArray(kernels, (BINS_PER_TONE * protocol.symbolSamples) / 2);
    this.rowFft = new Fft(kernels, this.row.length);
    this.bins = 4 * Math.ceil((BINS_PER_TONE * (HIGHEST_HZ / protocol.toneSpacingHz + protocol.toneCount)) / 4);
    const rowAt = (dt: number): number =>
      Math.round(((protocol.frameStartSeconds + dt) / protocol.symbolSeconds) * ROWS_PER_SYMBOL);
    const [earliest, latest] = DT_RANGE[protocol.mode];
    this.firstLag = rowAt(earliest) - 1;
    this.lags = rowAt(latest) + 2 - this.firstLag;
    this.spectrogram = kernels.floats(ROWS_PER_SYMBOL * spanSymbols * this.bins);
    this.means = kernels.floats(this.bins);
    this.levels = kernels.floats(this.bins);
    this.scores = kernels.floats(this.lags * this.bins);
    this.peaks = kernels.floats(3 * MAX_PEAKS);
    const shares = kernels.floats(this.spectrogram.length);
    kernels.run.setSearchGrid(
      this.spectrogram.byteOffset,
      shares.byteOffset,
      this.bins,
      ROWS_PER_SYMBOL,
      BINS_PER_TONE,
    );
  }

  /** The best first. */
  find(threshold: number): Candidate[] {
    const { kernels, protocol, heardFrom, heardTo } = this.spectrum;
    const firstRow = Math.round(heardFrom * ROWS_PER_SYMBOL);
    const rows = Math.floor((heardTo - 1) * ROWS_PER_SYMBOL) + 1 - firstRow;
    if (rows <= 0) return [];
    this.drawSpectrogram(firstRow, rows);
    this.measureLevels(rows);
    kernels.run.normaliseSpectrogram(rows, this.levels.byteOffset, STEADINESS);
    kernels.run.scoreSync(rows, this.firstLag - firstRow, this.lags, this.scores.byteOffset);
    const count = kernels.run.findSyncPeaks(
      this.scores.byteOffset,
      this.lags,
      threshold,
      this.peaks.byteOffset,
      MAX_PEAKS,
    );
    return Array.from({ length: count }, (_, peak) => ({
      start: (this.firstLag + this.peaks[3 * peak]!) / ROWS_PER_SYMBOL,
      tone: this.peaks[3 * peak + 1]! / BINS_PER_TONE,
      score: this.peaks[3 * peak + 2]!,
    }))
      .filter(({ tone }) => tone * protocol.toneSpacingHz >= LOWEST_HZ)
      .toSorted((a, b) => b.score - a.score);
  }

  private drawSpectrogram(firstRow: number, rows: number): void {
    const { audio, row, bins, spectrum } = this;
    audio.re.set(spectrum.re);
    audio.im.set(spectrum.im);
    this.audioFft.inverse(audio);
    const length = row.length / BINS_PER_TONE;
    for (let index = 0; index < rows; index++) {
      const start = ((firstRow + index) * length) / ROWS_PER_SYMBOL;
      row.both.fill(0);
      row.re.set(audio.re.subarray(start, start + length));
      row.im.set(audio.im.subarray(start, start + length));
      this.rowFft.forward(row);
      const out = this.spectrogram.byteOffset + 4 * index * bins;
      spectrum.kernels.run.powerSpectrum(row.re.byteOffset, row.im.byteOffset, out, bins);
    }
  }

  private measureLevels(rows: number): void {
    const { means, levels, bins } = this;
    this.spectrum.kernels.run.meanSpectrum(rows, means.byteOffset);
    const floor = (EMPTY_RATIO * means.reduce((sum, mean) => sum + mean, 0)) / bins + 1e-9;
    for (let bin = 0; bin < bins; bin++) {
      const first = Math.max(0, bin - LEVEL_REACH);
      const end = Math.min(bins, bin + LEVEL_REACH + 1);
      // The harmonic mean follows the quiet bins.
      let inverseSum = 0;
      for (let near = first; near < end; near++) inverseSum += 1 / (means[near]! + floor);
      levels[bin] = Math.max((end - first) / inverseSum, means[bin]! / CARRIER_RATIO);
    }
  }
}
