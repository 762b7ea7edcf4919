// The power in one symbol's time around every tone, once a millisecond, with the last seconds kept.
import { Baseband } from '../../../dsp/baseband.ts';
import { SAMPLE_RATE_HZ } from '../../../dsp/sample-rate.ts';
import { quantile } from '../../../dsp/statistics.ts';
import { LOWEST_TONE_HZ, SYMBOL_MS, TONE_SPACING_HZ, TONES, WORD_SYMBOLS } from '../waveform.ts';

/** Where a run of symbols ends, and how it is tuned. */
export interface Place {
  endMs: number;
  /** In steps of `BIN_HZ`, from `-MOST_SHIFT` to `MOST_SHIFT`. */
  shift: number;
}

export const BINS_PER_TONE = 8;
export const BIN_HZ = TONE_SPACING_HZ / BINS_PER_TONE;
export const MOST_SHIFT = 8;
const SHIFTS = 2 * MOST_SHIFT + 1;
const BINS = BINS_PER_TONE * (TONES - 1) + SHIFTS;
export const CENTRE_HZ = 1750;
const DECIMATION = 4;
export const BASEBAND_PER_MS = SAMPLE_RATE_HZ / DECIMATION / 1000;
/** Every bin's phase comes round in this many baseband samples. */
const PERIOD = (1000 * BASEBAND_PER_MS) / BIN_HZ;
const KEPT_MS = 4096;
const SILENCE = 1e-14;

/** A bin's floor settles on its lower quartile, and climbs to a carrier in about half a second. */
const [FLOOR_RISE, FLOOR_FALL] = [1.05, 1.05 ** -3];
const [LEAST_FLOOR, NOISE_FLOOR] = [0.02, 0.29];
/** A floor this far above the usual one is an interferer's, and its bin is turned down. */
const INTERFERER_RATIO = 2.5;

const ANGLES = Float64Array.from({ length: PERIOD * BINS }, (_, index) => {
  const hz = LOWEST_TONE_HZ + ((index % BINS) - MOST_SHIFT) * BIN_HZ - CENTRE_HZ;
  return (-2 * Math.PI * hz * Math.floor(index / BINS)) / (1000 * BASEBAND_PER_MS);
});
const COSINES = ANGLES.map(Math.cos);
const SINES = ANGLES.map(Math.sin);

export class Spectrogram {
  /** The end of the newest row. */
  nowMs = 0;
  /** What ended before this was on another channel. */
  sinceMs = 0;
  readonly baseband = new Baseband({
    centreHz: CENTRE_HZ,
    decimation: DECIMATION,
    cutoffHz: 1500,
    reach: 20,
    keptSeconds: 4,
  });
  private readonly powers = new Float32Array(KEPT_MS * BINS);
  /** For each shift, the strongest tone over the row's mean, summed over the rows a whole number of symbols back. */
  private readonly peakSums = new Float64Array(KEPT_MS * SHIFTS);
  private readonly re = new Float64Array(BINS);
  private readonly im = new Float64Array(BINS);
  /** What each of the last milliseconds added to `re` and `im`. */
  private readonly parts = new Float64Array(2 * SYMBOL_MS * BINS);
  private readonly floors = new Float32Array(BINS).fill(NOISE_FLOOR);
  private readonly weights = new Float32Array(BINS).fill(1);

  /** `onSymbol` is called once in every symbol's time, whatever the size of the blocks. */
  push(samples: Float32Array, onSymbol: () => void): void {
    for (let start = 0; start < samples.length; start += SAMPLE_RATE_HZ / 4) {
      this.baseband.push(samples.subarray(start, start + SAMPLE_RATE_HZ / 4));
      const rows = Math.floor(this.baseband.length / BASEBAND_PER_MS) - this.nowMs;
      const { re, im } = this.baseband.take(this.nowMs * BASEBAND_PER_MS, rows * BASEBAND_PER_MS);
      for (let row = 0; row < rows; row++) {
        this.slide(re, im, row * BASEBAND_PER_MS);
        this.addRow();
        if (this.nowMs % SYMBOL_MS === 0) onSymbol();
      }
    }
  }

  forget(): void {
    this.sinceMs = this.nowMs;
    this.floors.fill(NOISE_FLOOR);
    this.weights.fill(1);
  }

  /** The power of each tone in each symbol of a word. */
  wordPowers({ endMs, shift }: Place): Float32Array {
    const word = new Float32Array(WORD_SYMBOLS * TONES);
    for (let symbol = WORD_SYMBOLS - 1, ms = endMs; symbol >= 0 && ms > this.sinceMs; symbol--, ms -= SYMBOL_MS) {
      const first = (ms % KEPT_MS) * BINS + MOST_SHIFT + shift;
      for (let tone = 0; tone < TONES; tone++) word[symbol * TONES + tone] = this.powers[first + tone * BINS_PER_TONE]!;
    }
    return word;
  }

  /** How much one tone stands out in each of the last symbols: about 2.7 in noise, and 18 at best. */
  peakiness(endMs: number, shift: number, symbols: number): number {
    const heard = Math.min(symbols, Math.floor((endMs - this.sinceMs) / SYMBOL_MS));
    if (heard <= 0) return 0;
    const { peakSums } = this;
    const column = MOST_SHIFT + shift;
    const before = peakSums[((endMs - heard * SYMBOL_MS) % KEPT_MS) * SHIFTS + column]!;
    return (peakSums[(endMs % KEPT_MS) * SHIFTS + column]! - before) / symbols;
  }

  /** The best timing within the symbol before `endMs` and the best tuning, and how far they beat the mean of all. */
  bestPlace(endMs: number, symbols: number): Place & { contrast: number } {
    const best = { endMs, shift: 0, contrast: 0 };
    let total = 0;
    for (let ms = endMs; ms > endMs - SYMBOL_MS; ms--) {
      for (let shift = -MOST_SHIFT; shift <= MOST_SHIFT; shift++) {
        const peakiness = this.peakiness(ms, shift, symbols);
        total += peakiness;
        if (peakiness <= best.contrast) continue;
        best.endMs = ms;
        best.shift = shift;
        best.contrast = peakiness;
      }
    }
    best.contrast -= total / (SYMBOL_MS * SHIFTS);
    return best;
  }

  /** Moves every bin on by a millisecond. Its three samples are turned about the middle one, which halves the work. */
  private slide(inputRe: Float32Array, inputIm: Float32Array, at: number): void {
    const { re, im, parts } = this;
    const middleRe = inputRe[at + 1]!;
    const middleIm = inputIm[at + 1]!;
    const sumRe = inputRe[at + 2]! + inputRe[at]!;
    const sumIm = inputIm[at + 2]! + inputIm[at]!;
    const riseRe = inputRe[at + 2]! - inputRe[at]!;
    const riseIm = inputIm[at + 2]! - inputIm[at]!;
    const phase = ((this.nowMs * BASEBAND_PER_MS) % PERIOD) * BINS;
    const oldest = 2 * (this.nowMs % SYMBOL_MS) * BINS;
    for (let bin = 0; bin < BINS; bin++) {
      const cos = COSINES[BINS + bin]!;
      const sin = SINES[BINS + bin]!;
      const blockRe = middleRe + sumRe * cos - riseIm * sin;
      const blockIm = middleIm + sumIm * cos + riseRe * sin;
      const partRe = blockRe * COSINES[phase + bin]! - blockIm * SINES[phase + bin]!;
      const partIm = blockRe * SINES[phase + bin]! + blockIm * COSINES[phase + bin]!;
      re[bin]! += partRe - parts[oldest + 2 * bin]!;
      im[bin]! += partIm - parts[oldest + 2 * bin + 1]!;
      parts[oldest + 2 * bin] = partRe;
      parts[oldest + 2 * bin + 1] = partIm;
    }
  }

  private addRow(): void {
    const { re, im, powers, peakSums, weights } = this;
    const ms = ++this.nowMs;
    const first = (ms % KEPT_MS) * BINS;
    let total = SILENCE;
    for (let bin = 0; bin < BINS; bin++) {
      const power = weights[bin]! * (re[bin]! * re[bin]! + im[bin]! * im[bin]!);
      powers[first + bin] = power;
      total += power;
    }
    const sums = (ms % KEPT_MS) * SHIFTS;
    const earlier = ((ms + KEPT_MS - SYMBOL_MS) % KEPT_MS) * SHIFTS;
    for (let column = 0; column < SHIFTS; column++) {
      let peak = 0;
      for (let tone = 0; tone < TONES; tone++) peak = Math.max(peak, powers[first + column + tone * BINS_PER_TONE]!);
      peakSums[sums + column] = peakSums[earlier + column]! + (peak * BINS) / total;
    }
    if (ms % SYMBOL_MS === 0) this.followFloors(first, total / BINS);
  }

  /** An ALE tone is off most of the time, so it does not lift its bin's floor. A carrier or a teleprinter does. */
  private followFloors(first: number, level: number): void {
    const { floors, weights, powers } = this;
    for (let bin = 0; bin < BINS; bin++) {
      const isAbove = powers[first + bin]! > floors[bin]! * weights[bin]! * level;
      floors[bin] = Math.max(LEAST_FLOOR, floors[bin]! * (isAbove ? FLOOR_RISE : FLOOR_FALL));
    }
    if (this.nowMs % (8 * SYMBOL_MS) !== 0) return;
    const most = INTERFERER_RATIO * quantile(floors, 0.5);
    for (let bin = 0; bin < BINS; bin++) weights[bin] = Math.min(1, most / floors[bin]!);
  }
}
