// The signal report: signal power over the noise in 2500 Hz (paper, section 8).
import type { Place, SlotSpectrum } from './slot-spectrum.ts';

const REFERENCE_HZ = 2500;
/** The noise is measured this far to each side. */
const REACH_HZ = 450;
/** The quietest quarter of a busy band is still noise. */
const QUANTILE = 0.25;
/** In plain noise that quantile lies this many standard deviations below the mean. */
const QUANTILE_DEVIATIONS = 0.6;
/** The range that a message can report. */
const LOWEST_DB = -30;
const HIGHEST_DB = 49;

function noisePerTone(spectrum: SlotSpectrum, from: number, to: number): number {
  const first = Math.max(1, Math.round(from));
  const end = Math.min(spectrum.re.length / spectrum.spanSymbols, Math.round(to));
  const powers = Float64Array.from({ length: end - first }, (_, index) =>
    spectrum.powerPerTone(first + index),
  ).toSorted();
  const deviation = 1 / Math.sqrt(spectrum.heardTo - spectrum.heardFrom);
  return powers[Math.floor(QUANTILE * powers.length)]! / (1 - QUANTILE_DEVIATIONS * deviation);
}

/** For a signal of the given power that has been subtracted. */
export function measureSnrDb(spectrum: SlotSpectrum, place: Place, power: number): number {
  const { toneSpacingHz, toneCount } = spectrum.protocol;
  const reach = REACH_HZ / toneSpacingHz;
  // The louder side counts, as the other may lie outside the receiver's filter.
  const noise = Math.max(
    noisePerTone(spectrum, place.tone - reach, place.tone + toneCount),
    noisePerTone(spectrum, place.tone, place.tone + toneCount + reach),
  );
  const snrDb = 10 * Math.log10((power * toneSpacingHz) / (noise * REFERENCE_HZ));
  return Math.min(HIGHEST_DB, Math.max(LOWEST_DB, snrDb));
}
