// Soft decisions. Each tone is judged against its own strength and its own noise, so one of them can fade away, or be
// covered by a carrier, and the other still carries the text.
import { smoothed, toDb } from '../../dsp/statistics.ts';
import { BAUD, type Levels } from './signal.ts';

/** What a tone is expected to be: its power when on, and the noise in its filter. */
export interface ToneState {
  power: number;
  noise: number;
}

/** No bit is surer than this: there is more on the air than Gaussian noise. */
const MOST_ODDS = 14;
/** The share of a tone's power that is taken as unforeseen, because it fades. */
const UNSTEADINESS = 0.1;
/** The share of one tone's power that the other's filter lets in. */
export const LEAKAGE = 0.02;
/** When even the weaker tone is this far above its noise, a crash of static is at work. */
const CRASH_RATIO = 3;
/** Fading is followed over this many bits to each side, twice over. */
const FADING_REACH = 14;
const PASSES = 2;
export const SILENCE = 1e-20;

function logBessel(x: number): number {
  return x < 2 ? Math.log(1 + (x * x) / 4 + (x * x * x * x) / 60) : x - Math.log(2 * Math.PI * x) / 2 + 1 / (7 * x);
}

/** Rice against Rayleigh. */
function oddsOfOn(level: number, power: number, noise: number): number {
  const spread = noise + UNSTEADINESS * power;
  const square = level * level;
  return (
    Math.log(noise / spread) +
    square / noise -
    (square + power) / spread +
    logBessel((2 * Math.sqrt(power) * level) / spread)
  );
}

/** The logarithm of the odds that the higher tone was sent. */
export function bitOdds(high: number, low: number, highState: ToneState, lowState: ToneState): number {
  const highNoise = highState.noise + LEAKAGE * lowState.power + SILENCE;
  const lowNoise = lowState.noise + LEAKAGE * highState.power + SILENCE;
  const crash = Math.max(1, Math.min((high * high) / highNoise, (low * low) / lowNoise) / CRASH_RATIO);
  const odds = oddsOfOn(high, highState.power, crash * highNoise) - oddsOfOn(low, lowState.power, crash * lowNoise);
  return high + low === 0 ? 0 : Math.max(-MOST_ODDS, Math.min(MOST_ODDS, odds));
}

export const chanceOf = (odds: number): number => 1 / (1 + Math.exp(-odds));

/**
 * In 3 kHz, from the power of the tones and of the noise beside them. In a strong signal that noise is mostly the other
 * tone leaking in. The leak is steady, so there the true noise is told by how the weaker tone varies.
 */
export function snrDbOf({ high, low }: Levels, power: number, noise: number): number {
  let [total, squares] = [0, 0];
  for (let bit = 0; bit < high.length; bit++) {
    const rest = Math.min(high[bit]!, low[bit]!) - Math.sqrt(LEAKAGE) * Math.max(high[bit]!, low[bit]!);
    total += rest / high.length;
    squares += (rest * rest) / high.length;
  }
  const least = 2 * (squares - total * total);
  return toDb((((power + SILENCE) / Math.max(noise - (LEAKAGE * power) / 2, least, SILENCE)) * BAUD) / 3000);
}

const nearby = (values: Float32Array): Float32Array => smoothed(smoothed(values, FADING_REACH), FADING_REACH);

/** A tone's power around each bit and its noise over all, given each bit's chance of being that tone. */
function measure(levels: Float32Array, chances: Float32Array): { powers: Float32Array; noise: number } {
  const powers = new Float32Array(levels.length);
  let noise = 0;
  let weight = SILENCE;
  for (let bit = 0; bit < levels.length; bit++) {
    const square = levels[bit]! * levels[bit]!;
    powers[bit] = chances[bit]! * square;
    if (square === 0) continue;
    noise += square - powers[bit]!;
    weight += 1 - chances[bit]!;
  }
  noise /= weight;
  const [sums, counts] = [nearby(powers), nearby(chances)];
  for (let bit = 0; bit < levels.length; bit++) powers[bit] = Math.max(0, sums[bit]! / (counts[bit]! + 1e-3) - noise);
  return { powers, noise };
}

/** For an unbroken run of bits. The decisions and the strength of the tones are found from one another, in turns. */
export function softBits({ high, low }: Levels): { odds: Float32Array; snrDb: number } {
  const { length } = high;
  const [usualHigh, usualLow] = [nearby(high), nearby(low)];
  const [ofHigh, ofLow, odds] = [new Float32Array(length), new Float32Array(length), new Float32Array(length)];
  for (let bit = 0; bit < length; bit++) {
    ofHigh[bit] = high[bit]! - usualHigh[bit]! > low[bit]! - usualLow[bit]! ? 0.99 : 0.01;
    ofLow[bit] = 1 - ofHigh[bit]!;
  }
  const highState = { power: 0, noise: 0 };
  const lowState = { power: 0, noise: 0 };
  let power = 0;
  for (let pass = 0; pass < PASSES; pass++) {
    const [upper, lower] = [measure(high, ofHigh), measure(low, ofLow)];
    [highState.noise, lowState.noise, power] = [upper.noise, lower.noise, 0];
    for (let bit = 0; bit < length; bit++) {
      highState.power = upper.powers[bit]!;
      lowState.power = lower.powers[bit]!;
      power += (highState.power + lowState.power) / 2 / length;
      odds[bit] = bitOdds(high[bit]!, low[bit]!, highState, lowState);
      ofHigh[bit] = chanceOf(odds[bit]!);
      ofLow[bit] = 1 - ofHigh[bit]!;
    }
  }
  const noise = (highState.noise + lowState.noise) / 2 - LEAKAGE * power;
  return { odds, snrDb: snrDbOf({ high, low }, power, noise) };
}
