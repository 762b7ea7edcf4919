// What a packet's symbols say of the channel, before any of them is read: the noise, and each carrier's level as it fades.
import type { Complex } from '../../../dsp/baseband.ts';
import { mean, quantile, smoothed } from '../../../dsp/statistics.ts';

export interface CarrierState {
  noise: number;
  /** For each symbol: its SNR, and the chance that the phase moves on by a 32nd of a turn. */
  snrs: Float32Array;
  wanders: Float32Array;
}

const LEVEL_REACH = 8;
const LEVEL_SPAN = 2 * LEVEL_REACH + 1;
const LEAST_SIGNAL_SHARE = 0.15;
const LEAST_NOISE_SHARE = 0.002;
/** A carrier with this much more noise than most has a trouble of its own. */
const OWN_NOISE_RATIO = 2;
const LEAST_LEVEL = 0.02;
const WANDER = { steady: 0.004, fading: 0.06, most: 0.33 };

/** 2SN + N², from how much neighbouring symbols differ: in size or, where steps are half turns, across their line. */
function unrestOf({ re, im }: Complex, powers: Float32Array, bitsPerSymbol: number): number {
  let total = 0;
  for (let at = 1; at < re.length; at++) {
    const inSize = (powers[at]! - powers[at - 1]!) ** 2 / 2;
    total += bitsPerSymbol === 2 ? inSize : inSize / 4 + 1.5 * (re[at]! * re[at - 1]! + im[at]! * im[at - 1]!) ** 2;
  }
  return total / (re.length - 1);
}

function noiseIn(power: number, unrest: number): number {
  const signal = Math.max(LEAST_SIGNAL_SHARE * power, Math.sqrt(Math.max(0, power ** 2 - unrest)));
  return Math.max(power - signal, LEAST_NOISE_SHARE * power, 1e-20);
}

export function channelOf(carriers: Complex[], bitsPerSymbol: number): CarrierState[] {
  const powers = carriers.map(({ re, im }) => re.map((value, at) => value ** 2 + im[at]! ** 2));
  const means = powers.map(mean);
  const unrests = carriers.map((carrier, index) => unrestOf(carrier, powers[index]!, bitsPerSymbol));
  const noises = means.map((power, index) => noiseIn(power, unrests[index]!));
  const [power, unrest] = [mean(means), mean(unrests)];
  const common = Math.min(noiseIn(power, unrest), OWN_NOISE_RATIO * quantile(noises, 0.5));
  const signal = Math.max(power - common, 1e-20);

  // A level is believed as far as levels differ by more than noise would make them.
  const levels = powers.map((each) => smoothed(each, LEVEL_REACH));
  const chance = unrest / LEVEL_SPAN;
  const spread = mean(levels.map((each) => mean(each.map((level) => (level - power) ** 2))));
  const belief = Math.max(0, 1 - chance / spread) || 0;
  const change = mean(
    levels.map((each) => mean(each.subarray(LEVEL_SPAN).map((level, at) => (level - each[at]!) ** 2))),
  );
  const fading = Math.max(0, change - 2.5 * chance) / signal ** 2;
  return levels.map((each, index) => {
    const noise = noises[index]! > OWN_NOISE_RATIO * common ? noises[index]! : common;
    const shares = each.map((level) => Math.max(LEAST_LEVEL, 1 + (belief * (level - power) + common - noise) / signal));
    return {
      noise,
      snrs: shares.map((share) => (share * signal) / noise),
      wanders: shares.map((share) => Math.min(WANDER.most, WANDER.steady + (WANDER.fading * fading) / share)),
    };
  });
}
