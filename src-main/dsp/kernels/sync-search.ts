// The coarse search for sync tones in a spectrogram: `rows` of `bins` powers.
import { symbolCount, syncTone, toneCount } from './frame';
import { add, all, div, EULER_BITS, exp2, get, get4, log2, most, mul, put, put4, sub } from './simd';

let spectrogram: usize = 0;
let shares: usize = 0;
let bins = 0;
let rowsPerSymbol = 0;
let binsPerTone = 0;

export function setSearchGrid(powers: usize, scratch: usize, binCount: i32, perSymbol: i32, perTone: i32): void {
  spectrogram = powers;
  shares = scratch;
  bins = binCount;
  rowsPerSymbol = perSymbol;
  binsPerTone = perTone;
}

/** Each bin's mean power if it held only noise, from the mean of its logarithms: signals and bursts hardly move that. */
export function meanSpectrum(rows: i32, means: usize): void {
  memory.fill(means, 0, bins << 2);
  for (let row = 0; row < rows; row++) {
    for (let bin = 0; bin < bins; bin += 4) {
      put4(means, bin, add(get4(means, bin), log2(add(get4(spectrogram, row * bins + bin), all(1e-9)))));
    }
  }
  for (let bin = 0; bin < bins; bin += 4)
    put4(means, bin, exp2(add(div(get4(means, bin), all(f32(rows))), all(EULER_BITS))));
}

/**
 * Divides each bin by its level, then finds for each place what one tone's power must be multiplied by to give its
 * share of all the tones there. `steadiness` mixes in that many tones of average power, which is better in plain
 * noise and worse beside a strong neighbour.
 */
export function normaliseSpectrogram(rows: i32, levels: usize, steadiness: f32): void {
  for (let row = 0; row < rows; row++) {
    const start = row * bins;
    for (let bin = 0; bin < bins; bin += 4) {
      put4(spectrogram, start + bin, div(get4(spectrogram, start + bin), get4(levels, bin)));
    }
    for (let bin = 0; bin < bins - toneCount * binsPerTone; bin += 4) {
      let sum = all(steadiness);
      for (let tone = 0; tone < toneCount; tone++) sum = add(sum, get4(spectrogram, start + bin + tone * binsPerTone));
      put4(shares, start + bin, div(all(f32(toneCount) + steadiness), sum));
    }
  }
}

/** For each start row from `firstLag`, and each bin: how far the sync tones stand out, in about standard deviations. */
export function scoreSync(rows: i32, firstLag: i32, lags: i32, scores: usize): void {
  const usable = bins - toneCount * binsPerTone;
  memory.fill(scores, 0, (lags * bins) << 2);
  for (let lag = 0; lag < lags; lag++) {
    const out = lag * bins;
    let count: f32 = 0;
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      const row = firstLag + lag + symbol * rowsPerSymbol;
      if (syncTone(symbol) < 0 || row < 0 || row >= rows) continue;
      count++;
      const tone = row * bins + syncTone(symbol) * binsPerTone;
      for (let bin = 0; bin < usable; bin += 4) {
        const share = mul(get4(spectrogram, tone + bin), get4(shares, row * bins + bin));
        put4(scores, out + bin, add(get4(scores, out + bin), share));
      }
    }
    const scale = all(1 / sqrt<f32>(max<f32>(count, 1)));
    for (let bin = 0; bin < usable; bin += 4)
      put4(scores, out + bin, mul(scale, sub(get4(scores, out + bin), all(count))));
  }
}

function vertexOffset(before: f32, peak: f32, after: f32): f32 {
  const curvature: f32 = 2 * peak - before - after;
  return curvature > 0 ? (0.5 * (after - before)) / curvature : 0;
}

/** Writes lag, bin and score of each local maximum above the threshold, and returns how many there are. */
export function findSyncPeaks(scores: usize, lags: i32, threshold: f32, peaks: usize, capacity: i32): i32 {
  let count = 0;
  for (let lag = 1; lag < lags - 1; lag++) {
    for (let bin = 4; bin < bins - 4; bin += 4) {
      const index = lag * bins + bin;
      const here = get4(scores, index);
      if (!v128.any_true(f32x4.gt(here, all(threshold)))) continue;
      let rival = most(all(threshold), most(get4(scores, index - 1), get4(scores, index + 1)));
      for (let side = -1; side <= 1; side++) {
        rival = most(rival, most(get4(scores, index - bins + side), get4(scores, index + bins + side)));
      }
      for (let lanes = i32x4.bitmask(f32x4.gt(here, rival)); lanes !== 0 && count < capacity; lanes &= lanes - 1) {
        const peak = index + ctz(lanes);
        const score = get(scores, peak);
        put(peaks, 3 * count, f32(lag) + vertexOffset(get(scores, peak - bins), score, get(scores, peak + bins)));
        put(
          peaks,
          3 * count + 1,
          f32(bin + ctz(lanes)) + vertexOffset(get(scores, peak - 1), score, get(scores, peak + 1)),
        );
        put(peaks, 3 * count + 2, score);
        count++;
      }
    }
  }
  return count;
}
