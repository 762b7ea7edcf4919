// Finds FSK signals anywhere in the passband, by how much the difference between two tones 170 Hz apart varies.
// A steady carrier does not vary, and a signal with one tone gone still does.
import { ComplexArray, Fft } from '../../dsp/fft.ts';
import { Kernels } from '../../dsp/kernels.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { fromDb, quantile } from '../../dsp/statistics.ts';

const SIZE = 432;
const BIN_HZ = SAMPLE_RATE_HZ / SIZE;
/** Three bins to each side are 167 Hz apart. */
const TONE_BINS = 3;
const FRAME_SAMPLES = 200;
/** No multiple of a bit, so that the frames fall on every part of one. */
const STEP_SAMPLES = 145;
const FIRST_BIN = Math.floor(200 / BIN_HZ);
const END_BIN = Math.ceil(3700 / BIN_HZ);
const LEAST_RATIO = 1.4;
/** Further below the strongest signal there is little but its own splatter. */
const RANGE = fromDb(-36);
/** Two signals cannot be nearer to each other than this. */
export const SEPARATION_HZ = 230;
const TAPER = Float32Array.from({ length: FRAME_SAMPLES }, (_, at) => Math.sin((Math.PI * at) / FRAME_SAMPLES) ** 2);

export class SignalFinder {
  private readonly frame: ComplexArray;
  private readonly fft: Fft;
  private readonly keptRows: number;
  private readonly rows: Float64Array[] = [];
  private readonly strengths = new Float64Array(END_BIN + 1);

  /** It judges by the last `keptRows` pieces of audio. */
  constructor(keptRows: number) {
    const kernels = new Kernels();
    this.frame = new ComplexArray(kernels, SIZE);
    this.fft = new Fft(kernels, SIZE);
    this.keptRows = keptRows;
  }

  add(samples: Float32Array): void {
    const { re, im, both } = this.frame;
    const levels = new Float64Array(END_BIN + TONE_BINS + 1);
    const [sums, squares] = [new Float64Array(END_BIN + 1), new Float64Array(END_BIN + 1)];
    let count = 0;
    for (let start = 0; start + FRAME_SAMPLES <= samples.length; start += STEP_SAMPLES, count++) {
      both.fill(0);
      for (let at = 0; at < FRAME_SAMPLES; at++) re[at] = TAPER[at]! * samples[start + at]!;
      this.fft.forward(this.frame);
      for (let bin = 0; bin < levels.length; bin++) levels[bin] = Math.sqrt(re[bin]! * re[bin]! + im[bin]! * im[bin]!);
      for (let bin = TONE_BINS; bin <= END_BIN; bin++) {
        const difference = levels[bin + TONE_BINS]! - levels[bin - TONE_BINS]!;
        sums[bin]! += difference;
        squares[bin]! += difference * difference;
      }
    }
    this.rows.push(squares.map((square, bin) => square - sums[bin]! ** 2 / count));
    if (this.rows.length > this.keptRows) this.rows.shift();
    this.strengths.fill(0);
    for (const row of this.rows) for (let bin = 0; bin <= END_BIN; bin++) this.strengths[bin]! += row[bin]!;
  }

  strengthAt(centreHz: number): number {
    const bin = Math.floor(centreHz / BIN_HZ);
    const share = centreHz / BIN_HZ - bin;
    return (1 - share) * (this.strengths[bin] ?? 0) + share * (this.strengths[bin + 1] ?? 0);
  }

  /** The strongest first. */
  centresHz(): number[] {
    const { strengths } = this;
    const band = strengths.subarray(FIRST_BIN, END_BIN);
    const least = Math.max(LEAST_RATIO * quantile(band, 0.5), RANGE * Math.max(...band));
    const centres: number[] = [];
    for (let bin = FIRST_BIN; bin < END_BIN; bin++) {
      const [before, peak, after] = [strengths[bin - 1]!, strengths[bin]!, strengths[bin + 1]!];
      if (peak > least && peak > before && peak >= after)
        centres.push(BIN_HZ * (bin + (after - before) / (2 * (2 * peak - before - after))));
    }
    return centres
      .toSorted((a, b) => this.strengthAt(b) - this.strengthAt(a))
      .filter((hz, rank, all) => all.slice(0, rank).every((stronger) => Math.abs(stronger - hz) > SEPARATION_HZ));
  }
}
