// The Watterson channel of ITU-R F.1487: two paths of equal mean power that fade independently, then white noise.
import { Paths, type Propagation } from './paths.ts';
import { Random } from './random.ts';
import { fromDb } from './statistics.ts';

export interface Channel extends Propagation {
  /** The signal's power while it is on, over the noise in `bandwidthHz`. */
  snrDb: number;
  bandwidthHz: number;
  seed: number;
}

const ACTIVITY_BLOCK_SECONDS = 0.01;
/** A block this far below the loudest, 20 dB, is a pause. */
const PAUSE_POWER_RATIO = 0.01;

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

/** Of white noise that lies `snrDb` below a signal of that power, counted in the bandwidth. */
export function noiseRms(signalPower: number, snrDb: number, bandwidthHz: number, rateHz: number): number {
  return Math.sqrt(((signalPower / fromDb(snrDb)) * rateHz) / 2 / bandwidthHz);
}

/** The signal keeps its mean level, so the result can exceed full scale. */
export function applyChannel(samples: Float32Array, rateHz: number, channel: Channel): Float32Array {
  const random = new Random(channel.seed);
  const rms = noiseRms(powerWhileOn(samples, rateHz), channel.snrDb, channel.bandwidthHz, rateHz);
  const paths = new Paths(channel, rateHz, random);
  const padded = new Float32Array(samples.length + paths.lagSamples);
  padded.set(samples);
  return paths
    .push(padded)
    .subarray(paths.lagSamples)
    .map((sample) => sample + rms * random.gaussian());
}

/** Scaled to peak at half of full scale, so that it can be stored without clipping. */
export function withHeadroom(samples: Float32Array): Float32Array {
  const scale = 0.5 / samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  return samples.map((sample) => scale * sample);
}
