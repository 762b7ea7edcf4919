// Whether anyone is using the channel, in whatever mode.
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { Spectrogram } from '../../dsp/spectrogram.ts';
import { fromDb, mean, quantile } from '../../dsp/statistics.ts';

const SIZE = 256;
const binOf = (hz: number): number => Math.round((hz * SIZE) / SAMPLE_RATE_HZ);
/** Rows of 53 ms, of what every receiver passes evenly. */
const SHAPE = { size: SIZE, hop: SIZE / 2, spectraPerRow: 5, firstBin: binOf(400), endBin: binOf(2650) };
/** More than the longest ARQ cycle. */
const ROWS = 75;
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
  private readonly spectrogram = new Spectrogram(SHAPE);
  private rows: { bins: Float32Array; power: number; isNarrow: boolean }[] = [];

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
    this.spectrogram.reset();
  }

  push(samples: Float32Array): void {
    for (const row of this.spectrogram.push(samples)) if (this.spectrogram.count >= SETTLING_SAMPLES) this.addRow(row);
  }

  private addRow(row: Float32Array): void {
    const { rows } = this;
    // Each row counts the same, so that a crash of static does not leave its own peaks.
    const usual = quantile(row, 0.5) + SILENCE;
    const shape = row.map((power) => power / usual);
    const stretch = [...rows.slice(1 - NARROW_ROWS).map(({ bins }) => bins), shape];
    rows.push({ bins: shape, power: mean(row), isNarrow: stretch.length === NARROW_ROWS && hasNarrowSignal(stretch) });
    if (rows.length > ROWS) rows.shift();
  }
}
