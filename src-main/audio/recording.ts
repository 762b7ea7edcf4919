// From a user's WAV file to the one channel, at the one rate, that the modems take.
import { InputError } from '../../src-shared/errors.ts';
import { resample } from '../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { parseWav } from './wav.ts';

export type ChannelChoice = 'left' | 'right' | 'auto';

/** The left channel is passed over for one with this many times its power, 10 dB. */
const LOUDER_RATIO = 10;

/** At the modems' rate, that is 700 MB. */
const MOST_HOURS = 4;

function variance(samples: Float32Array): number {
  let [sum, squares] = [0, 0];
  for (const sample of samples) {
    sum += sample;
    squares += sample * sample;
  }
  return squares / samples.length - (sum / samples.length) ** 2;
}

/** Channels are never mixed: they may be in opposite phase, or hold different receivers. */
function pickChannel(channels: Float32Array[], choice: ChannelChoice): Float32Array {
  if (choice !== 'auto' || channels.length === 1) return channels[choice === 'right' ? 1 : 0] ?? channels[0]!;
  const weights = channels.map((samples, index) => variance(samples) * (index === 0 ? LOUDER_RATIO : 1));
  return channels[weights.indexOf(Math.max(...weights))]!;
}

export function readMono(
  name: string,
  bytes: Uint8Array,
  choice: ChannelChoice = 'auto',
): { samples: Float32Array; rateHz: number } {
  try {
    const { channels, rateHz } = parseWav(bytes);
    if (channels[0]!.length > 3600 * MOST_HOURS * rateHz)
      throw new InputError(`it is over ${MOST_HOURS} hours long; cut it up`);
    return { samples: pickChannel(channels, choice), rateHz };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

export function readForModem(name: string, bytes: Uint8Array, choice: ChannelChoice = 'auto'): Float32Array {
  const { samples, rateHz } = readMono(name, bytes, choice);
  return resample(samples, rateHz, SAMPLE_RATE_HZ);
}
