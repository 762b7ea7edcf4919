// Whether anyone is using the channel, in whatever mode.
import { ComplexArray, Fft } from '../../dsp/fft.ts';
import { Kernels } from '../../dsp/kernels.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { fromDb, mean, quantile } from '../../dsp/statistics.ts';

const SIZE = 256;
const HOP = SIZE / 2;
/** Rows of 53 ms, over more than the longest ARQ cycle. */
const SPECTRA_PER_ROW = 5;
const ROWS = 75;
/** What every receiver passes evenly. */
const [FIRST_BIN, END_BIN] = [400, 2650].map((hz) => Math.round((hz * SIZE) / SAMPLE_RATE_HZ));
/** A narrow signal stands this far above its neighbours for this long, 0.64 s. */
const NARROW_RATIO = fromDb(4.5);
const NARROW_ROWS = 12;
const NEIGHBOUR_BINS = 10;
/** A wide one stands this far above the quietest moments for longer than a crash of static, 0.21 s. */
const WIDE_RATIO = fromDb(2.5);
const WIDE_ROWS = 4;
const SILENCE = 1e-12;
/** A card that has just opened, or a radio that has just been unkeyed, gives silence at first. */
const SETTLING_SAMPLES = 0.25 * SAMPLE_RATE_HZ;

function hasNarrowSignal(rows: Float32Array[]): boolean {
  const levels = rows[0]!.map((_, bin) => mean(rows.map((row) => row[bin]!)));
  return levels.some((level, bin) => {
    const first = Math.max(0, Math.min(bin - NEIGHBOUR_BINS, levels.length - 2 * NEIGHBOUR_BINS));
    return level > NARROW_RATIO * quantile(levels.subarray(first, first + 2 * NEIGHBOUR_BINS), 0.4);
  });
}

export class BusyDetector {
  private readonly window = Float32Array.from({ length: SIZE }, (_, index) => Math.sin((Math.PI * index) / SIZE) ** 2);
  private readonly recent = new Float32Array(SIZE);
  private readonly frame: ComplexArray;
  private readonly fft: Fft;
  private row = new Float32Array(END_BIN! - FIRST_BIN!);
  private rows: { bins: Float32Array; power: number; isNarrow: boolean }[] = [];
  private count = 0;

  constructor() {
    const kernels = new Kernels();
    this.frame = new ComplexArray(kernels, SIZE);
    this.fft = new Fft(kernels, SIZE);
  }

  /** Null until it has listened for four seconds. */
  get isBusy(): boolean | null {
    const { rows } = this;
    if (rows.length < ROWS) return null;
    const powers = rows.map(({ power }) => power);
    const least = WIDE_RATIO * quantile(powers, 0.02) + SILENCE;
    return rows.some(
      ({ isNarrow }, end) => isNarrow || (end >= WIDE_ROWS && Math.min(...powers.slice(end - WIDE_ROWS, end)) > least),
    );
  }

  reset(): void {
    this.rows = [];
    this.row.fill(0);
    this.count = 0;
  }

  push(samples: Float32Array): void {
    for (const sample of samples) {
      this.recent[this.count++ % SIZE] = sample;
      if (this.count % HOP === 0) this.addSpectrum();
      if (this.count % (HOP * SPECTRA_PER_ROW) === 0) this.addRow();
    }
  }

  private addSpectrum(): void {
    const { re, im } = this.frame;
    for (let index = 0; index < SIZE; index++)
      re[index] = this.window[index]! * this.recent[(this.count + index) % SIZE]!;
    im.fill(0);
    this.fft.forward(this.frame);
    for (let bin = FIRST_BIN!; bin < END_BIN!; bin++) this.row[bin - FIRST_BIN!]! += re[bin]! ** 2 + im[bin]! ** 2;
  }

  private addRow(): void {
    const { rows, row } = this;
    this.row = new Float32Array(row.length);
    if (this.count < SETTLING_SAMPLES) return;
    // Each row counts the same, so that a crash of static does not leave its own peaks.
    const usual = quantile(row, 0.5) + SILENCE;
    const shape = row.map((power) => power / usual);
    const stretch = [...rows.slice(1 - NARROW_ROWS).map(({ bins }) => bins), shape];
    rows.push({ bins: shape, power: mean(row), isNarrow: stretch.length === NARROW_ROWS && hasNarrowSignal(stretch) });
    if (rows.length > ROWS) rows.shift();
  }
}
