// The air between two stations, one way: what one has put on its timeline reaches the other through the channel.
import { CHANNELS, type ChannelName } from '../../../src-shared/link.ts';
import { noiseRms } from '../../dsp/channel.ts';
import { BandPass } from '../../dsp/filters.ts';
import { Paths } from '../../dsp/paths.ts';
import { Random } from '../../dsp/random.ts';
import { Resampler } from '../../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { Burst } from './modem.ts';

export interface AirConditions {
  /** In 3 kHz, of every burst while it is on. */
  snrDb: number;
  channel: ChannelName;
  offsetHz?: number;
  /** With fading or an offset it is at least 15 ms, which the simulator needs. */
  pathDelayMs?: number;
  /** By how much the receiver's sample clock is faster than the sender's. */
  clockPpm?: number;
  /** Both radios pass only 300 to 3000 Hz. */
  hasRadioFilter?: boolean;
}

const BANDWIDTH_HZ = 3000;
const MILLION = 1_000_000;

/** What a station is going to send, as its sound card would play it. */
export class Timeline {
  /** The next sample to be played. */
  position = 0;
  private bursts: Burst[] = [];

  add(burst: Burst): void {
    this.bursts = [...this.bursts.filter(({ atSample }) => atSample !== burst.atSample), burst];
  }

  /** Nothing is sent from that sample on. */
  cut(sample: number): void {
    this.bursts = this.bursts.map((burst) => ({
      ...burst,
      samples: burst.samples.subarray(0, Math.max(0, sample - burst.atSample)),
    }));
  }

  /** Whether the transmitter is on at that sample, which must not be long past. */
  isOn(sample: number): boolean {
    return this.bursts.some(({ atSample, samples }) => sample >= atSample && sample < atSample + samples.length);
  }

  /** Every burst comes out with a power of 1. */
  play(length: number): Float32Array {
    const block = new Float32Array(length);
    const { position } = this;
    for (const { atSample, samples, rms } of this.bursts) {
      const end = Math.min(length, atSample + samples.length - position);
      for (let index = Math.max(0, atSample - position); index < end; index++)
        block[index] = samples[position + index - atSample]! / rms;
    }
    this.position += length;
    this.bursts = this.bursts.filter(({ atSample, samples }) => atSample + samples.length + SAMPLE_RATE_HZ > position);
    return block;
  }
}

export class Air {
  /** The last block, before its noise. */
  signal: Float32Array = new Float32Array(0);
  readonly noiseRms: number;
  private readonly random: Random;
  private readonly paths: Paths;
  private readonly filters: BandPass[];
  private readonly clock: Resampler | null;
  private delayed: Float32Array;

  constructor(
    { snrDb, channel, offsetHz = 0, pathDelayMs = 0, clockPpm = 0, hasRadioFilter }: AirConditions,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.noiseRms = noiseRms(1, snrDb, BANDWIDTH_HZ, SAMPLE_RATE_HZ);
    this.paths = new Paths({ ...CHANNELS[channel], offsetHz }, SAMPLE_RATE_HZ, new Random(~seed));
    this.filters = hasRadioFilter === true ? [0, 1].map(() => new BandPass(300, 3000, SAMPLE_RATE_HZ)) : [];
    this.clock = clockPpm === 0 ? null : new Resampler(MILLION, MILLION + Math.round(clockPpm));
    this.delayed = new Float32Array(
      Math.max(0, Math.round((pathDelayMs * SAMPLE_RATE_HZ) / 1000) - this.paths.lagSamples),
    );
  }

  /** Gives about as many samples as it takes. */
  carry(sent: Float32Array): Float32Array {
    const line = new Float32Array(this.delayed.length + sent.length);
    line.set(this.delayed);
    line.set(sent, this.delayed.length);
    this.delayed = line.subarray(sent.length);
    const leaving = line.subarray(0, sent.length);
    this.filters[0]?.apply(leaving);
    const faded = this.paths.push(leaving);
    this.signal = this.clock?.push(faded) ?? faded;
    const heard = this.signal.map((sample) => sample + this.noiseRms * this.random.gaussian());
    this.filters[1]?.apply(heard);
    return heard;
  }
}
