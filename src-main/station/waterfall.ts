// The spectrum for the screen, as levels above the noise, so that it looks the same with any receiver's gain.
import { WATERFALL_DB_PER_STEP, WATERFALL_FLOOR_DB, WATERFALL_HZ_PER_BIN } from '../../src-shared/station-state.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { Spectrogram } from '../dsp/spectrogram.ts';

const SHAPE = {
  size: Math.round(SAMPLE_RATE_HZ / WATERFALL_HZ_PER_BIN),
  hop: 1000,
  spectraPerRow: 3,
  firstBin: 0,
  endBin: Math.ceil(4200 / WATERFALL_HZ_PER_BIN),
};
/** The noise is judged where every receiver passes it, by the quiet bins. */
const NOISE_BINS = [300, 2700].map((hz) => Math.round(hz / WATERFALL_HZ_PER_BIN));
const NOISE_QUANTILE = 0.35;

function levelsOf(powers: Float32Array): string {
  const passband = powers.subarray(...NOISE_BINS).toSorted();
  const noise = passband[Math.floor(NOISE_QUANTILE * passband.length)]! + 1e-12;
  const row = Uint8ClampedArray.from(
    powers,
    (power) => (10 * Math.log10(power / noise) - WATERFALL_FLOOR_DB) / WATERFALL_DB_PER_STEP,
  );
  return Buffer.from(row.buffer).toString('base64');
}

export class Waterfall {
  private readonly spectrogram = new Spectrogram(SHAPE);

  /** Gives a row, as `WaterfallRow.bins`, for every quarter of a second. */
  *push(samples: Float32Array): Generator<string> {
    for (const powers of this.spectrogram.push(samples)) yield levelsOf(powers);
  }
}
