// Decides a run of symbols against a carrier recovered from the run itself. That is 2 dB better than comparing each
// symbol with the one before, which the fast variant's long frames need.
import type { Complex } from '../../dsp/baseband.ts';
import { mean, smoothed, toDb } from '../../dsp/statistics.ts';

/** The carrier's phase is averaged over this many symbols to each side. */
const CARRIER_REACH = 20;
const QUARTER_TURN = Math.PI / 2;
const MOST_SNR = 1e6;

export interface Decision {
  /** In quarter turns from an unknown start. */
  phases: number[];
  /** A symbol's energy over the noise density. */
  snrDb: number;
  /** How many of them are likely to be wrong. */
  expectedErrors: number;
}

/** Four times a symbol's angle is the same whatever was sent. */
function carrierAngles(angles: Float32Array, sizes: Float32Array): Float32Array {
  const [re, im] = [Math.cos, Math.sin].map((part) =>
    smoothed(
      angles.map((angle, at) => sizes[at]! * part(4 * angle)),
      CARRIER_REACH,
    ),
  );
  let carrier = 0;
  return angles.map((_, at) => {
    const change = Math.atan2(im![at]!, re![at]!) / 4 - carrier;
    return (carrier += change - QUARTER_TURN * Math.round(change / QUARTER_TURN));
  });
}

export function decide({ re, im }: Complex): Decision {
  const angles = re.map((real, at) => Math.atan2(im[at]!, real));
  const sizes = re.map((real, at) => Math.hypot(real, im[at]!));
  const turned = carrierAngles(angles, sizes).map((carrier, at) => angles[at]! - carrier);
  const phases = Array.from(turned, (angle) => Math.round(angle / QUARTER_TURN));
  const misses = turned.map((angle, at) => Math.abs(angle - QUARTER_TURN * phases[at]!));
  const level = mean(sizes.map((size, at) => size * Math.cos(misses[at]!)));
  const noise = Math.max(mean(sizes.map((size) => size ** 2)) - level ** 2, level ** 2 / MOST_SNR);
  const errorChances = sizes.map((size, at) => {
    const margin = size * (Math.cos(misses[at]!) - Math.sin(misses[at]!));
    return 1 / (1 + Math.exp((2 * level * margin) / noise));
  });
  return { phases, snrDb: toDb(level ** 2 / noise), expectedErrors: mean(errorChances) * re.length };
}
