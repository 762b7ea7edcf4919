// Finds a beacon's sync word in the baseband, and measures the bits after it.
import type { Baseband, BasebandShape } from '../../dsp/baseband.ts';
import { toneLevels } from '../../dsp/fsk.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { mean, peakIndex, sum, toDb } from '../../dsp/statistics.ts';
import { BAUD, CENTRE_HZ, DEVIATION_HZ, SYNC } from './protocol.ts';

/** Where a bit begins in the baseband, and how far off tune it is. */
export interface Place {
  start: number;
  offsetHz: number;
}

export const BAND: BasebandShape = { centreHz: CENTRE_HZ, decimation: 12, cutoffHz: 450, reach: 48, keptSeconds: 5 };
export const BIT_SAMPLES = SAMPLE_RATE_HZ / BAND.decimation / BAUD;
const OFFSETS_HZ = [-50, -25, 0, 25, 50];
/** Of the tones' level, the share that must follow the sync word. In noise it is 0, give or take 0.065. */
const LEAST_AGREEMENT = 0.3;
const SNR_BANDWIDTH_HZ = 3000;
/** Beyond this the beacon's own spill is what is measured. */
const MOST_SNR_DB = 25;

/** The levels of the lower tone and of the upper, for each sample from the place on. */
function levelsAt(
  band: Baseband,
  { start, offsetHz }: Place,
  length: number,
  span: number,
): [Float32Array, Float32Array] {
  const signal = band.take(start, length + span, offsetHz);
  return [toneLevels(signal, -DEVIATION_HZ / band.rateHz, span), toneLevels(signal, DEVIATION_HZ / band.rateHz, span)];
}

/** The best sync word that begins within `length` samples of `from`, as the place of the bit after it. */
export function findSync(band: Baseband, from: number, length: number): Place | null {
  const syncSamples = SYNC.length * BIT_SAMPLES;
  let best: Place | null = null;
  let mostLead = 0;
  for (const offsetHz of OFFSETS_HZ) {
    const [lower, upper] = levelsAt(band, { start: from, offsetHz }, length + syncSamples, BIT_SAMPLES);
    for (let first = 0; first < length; first++) {
      let lead = 0;
      let total = 0;
      for (let bit = 0, at = first; bit < SYNC.length; bit++, at += BIT_SAMPLES) {
        lead += (2 * SYNC[bit]! - 1) * (upper[at]! - lower[at]!);
        total += upper[at]! + lower[at]!;
      }
      if (lead <= mostLead || lead < LEAST_AGREEMENT * total) continue;
      mostLead = lead;
      best = { start: from + first + syncSamples, offsetHz };
    }
  }
  return best;
}

function bitLevels(band: Baseband, place: Place, count: number, span = BIT_SAMPLES): [lower: number, upper: number][] {
  const [lower, upper] = levelsAt(band, place, count * BIT_SAMPLES, span);
  return Array.from({ length: count }, (_, bit) => [lower[bit * BIT_SAMPLES]!, upper[bit * BIT_SAMPLES]!]);
}

/** Of the places, that where the next `count` bits are clearest. */
export function clearest(band: Baseband, places: Place[], count: number): Place {
  const contrasts = places.map((place) =>
    sum(bitLevels(band, place, count).map(([lower, upper]) => Math.abs(lower - upper))),
  );
  return places[peakIndex(contrasts)]!;
}

/** Soft bits. Each is weighed by its own level, so that those in a fade count for little. */
export function readOdds(band: Baseband, place: Place, count: number): Float32Array {
  const levels = bitLevels(band, place, count);
  const noise = mean(levels.map((pair) => Math.min(...pair) ** 2)) + Number.EPSILON;
  return Float32Array.from(levels, ([lower, upper]) => (2 * Math.max(lower, upper) * (lower - upper)) / noise);
}

/** From bits that are known. Only the middle half of each is used, which its neighbours do not reach. */
export function measureSnrDb(band: Baseband, { start, offsetHz }: Place, bits: number[]): number {
  const span = BIT_SAMPLES / 2;
  const levels = bitLevels(band, { start: start + Math.floor(span / 2), offsetHz }, bits.length, span);
  const on = mean(levels.map((pair, index) => pair[bits[index]!]! ** 2));
  const off = mean(levels.map((pair, index) => pair[1 - bits[index]!]! ** 2));
  const ratio = (Math.max(on - off, off / 100) / off) * (band.rateHz / span / SNR_BANDWIDTH_HZ);
  return Math.min(MOST_SNR_DB, toDb(ratio));
}
