// The Watterson channel of ITU-R F.1487: two paths of equal mean power that fade independently, then white noise.
import { Fading } from './fading.ts';
import { Random } from './random.ts';

export interface Channel {
  /** The signal's power while it is on, over the noise in `bandwidthHz`. */
  snrDb: number;
  bandwidthHz: number;
  dopplerHz: number;
  delayMs: number;
  offsetHz: number;
  seed: number;
}

/** Long enough for the Hilbert transformer to be accurate from about 100 Hz up. */
const HILBERT_REACH_SECONDS = 0.015;
const ACTIVITY_BLOCK_SECONDS = 0.01;
/** A block this far below the loudest, 20 dB, is a pause. */
const PAUSE_POWER_RATIO = 0.01;

function quadrature(samples: Float32Array, rateHz: number): Float32Array {
  const reach = Math.ceil(HILBERT_REACH_SECONDS * rateHz);
  const taps = Float32Array.from({ length: reach }, (_, lag) => {
    const angle = (Math.PI * lag) / reach;
    return (2 / (Math.PI * lag)) * (0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle));
  });
  const padded = new Float32Array(samples.length + 2 * reach);
  padded.set(samples, reach);
  const output = new Float32Array(samples.length);
  for (let index = 0, centre = reach; index < output.length; index++, centre++) {
    let sum = 0;
    for (let lag = 1; lag < reach; lag += 2) sum += taps[lag]! * (padded[centre - lag]! - padded[centre + lag]!);
    output[index] = sum;
  }
  return output;
}

/** The mean power outside the pauses; 0 for silence. */
export function powerWhileOn(samples: Float32Array, rateHz: number): number {
  const length = Math.ceil(ACTIVITY_BLOCK_SECONDS * rateHz);
  const powers: number[] = [];
  for (let start = 0; start < samples.length; start += length) {
    const block = samples.subarray(start, start + length);
    powers.push(block.reduce((sum, sample) => sum + sample * sample, 0) / block.length);
  }
  const loudest = powers.reduce((a, b) => Math.max(a, b), 0);
  const active = powers.filter((power) => power >= loudest * PAUSE_POWER_RATIO);
  return active.reduce((sum, power) => sum + power / active.length, 0);
}

function propagate(samples: Float32Array, rateHz: number, channel: Channel, random: Random): Float32Array {
  const { dopplerHz, delayMs, offsetHz } = channel;
  if (dopplerHz === 0 && delayMs === 0 && offsetHz === 0) return samples.slice();
  const imaginary = quadrature(samples, rateHz);
  const delays = delayMs === 0 ? [0] : [0, Math.round((delayMs * rateHz) / 1000)];
  const scale = 1 / Math.sqrt(delays.length);
  const output = new Float32Array(samples.length);
  for (const delay of delays) {
    const gain = new Fading(dopplerHz, rateHz, random);
    for (let index = delay; index < output.length; index++) {
      gain.step();
      const re = gain.re * samples[index - delay]! - gain.im * imaginary[index - delay]!;
      const im = gain.re * imaginary[index - delay]! + gain.im * samples[index - delay]!;
      const angle = (2 * Math.PI * offsetHz * index) / rateHz;
      output[index]! += scale * (re * Math.cos(angle) - im * Math.sin(angle));
    }
  }
  return output;
}

/** The signal keeps its mean level, so the result can exceed full scale. */
export function applyChannel(samples: Float32Array, rateHz: number, channel: Channel): Float32Array {
  const random = new Random(channel.seed);
  const noiseInBand = powerWhileOn(samples, rateHz) / 10 ** (channel.snrDb / 10);
  const noiseAmplitude = Math.sqrt((noiseInBand * rateHz) / 2 / channel.bandwidthHz);
  return propagate(samples, rateHz, channel, random).map((sample) => sample + noiseAmplitude * random.gaussian());
}

/** Scaled to peak at half of full scale, so that it can be stored without clipping. */
export function withHeadroom(samples: Float32Array): Float32Array {
  const scale = 0.5 / samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  return samples.map((sample) => scale * sample);
}
