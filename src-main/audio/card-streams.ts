// The two streams of a sound card, in its child process.
import type { DeviceInfo } from 'naudiodon';
import { monotonicMs } from '../dsp/monotonic.ts';
import { Resampler } from '../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import type { FromCard } from './card-messages.ts';
import type { PortAudio } from './port-audio.ts';

const CARD_RATE_HZ = 48_000;
const BLOCK_MS = 20;
const BLOCK_FRAMES = (CARD_RATE_HZ * BLOCK_MS) / 1000;
const FULL_SCALE = 32_767;
/** Blocks that wait for the card: the stall that output survives, and the time that it takes to fall silent. */
const OUTPUT_QUEUE = 6;
const INPUT_QUEUE = 100;
/** Blocks can only arrive late, so the earliest of the last second's tells the true time. */
const TIMING_BLOCKS = 50;
const BLOCKS_PER_SIGN_OF_LIFE = 10;

function streamOptions(device: DeviceInfo, channelCount: number, maxQueue: number): Record<string, number | boolean> {
  const format = { sampleRate: CARD_RATE_HZ, sampleFormat: 16, channelCount, framesPerBuffer: BLOCK_FRAMES };
  // With `closeOnError`, one underrun would end the stream.
  return {
    ...format,
    deviceId: device.id,
    maxQueue,
    highwaterMark: 2 * channelCount * BLOCK_FRAMES,
    closeOnError: false,
  };
}

export function capture(
  portAudio: PortAudio,
  device: DeviceInfo,
  channel: 'left' | 'right',
  send: (message: FromCard) => void,
): void {
  const channelCount = Math.min(2, device.maxInputChannels);
  if (channel === 'right' && channelCount < 2) throw new Error('it has no right channel');
  const stream = portAudio.AudioIO({ inOptions: streamOptions(device, channelCount, INPUT_QUEUE) });
  const resampler = new Resampler(CARD_RATE_HZ, SAMPLE_RATE_HZ);
  const origins: number[] = [];
  let [framesIn, samplesOut] = [0, 0];
  stream.on('data', (bytes: Buffer) => {
    const block = new Float32Array(bytes.length / 2 / channelCount);
    const first = channel === 'right' ? 1 : 0;
    for (let frame = 0; frame < block.length; frame++)
      block[frame] = bytes.readInt16LE(2 * (frame * channelCount + first)) / FULL_SCALE;
    framesIn += block.length;
    origins.push(monotonicMs() - 1000 * (framesIn / CARD_RATE_HZ + device.defaultLowInputLatency));
    if (origins.length > TIMING_BLOCKS) origins.shift();
    const samples = resampler.push(block);
    send({ type: 'samples', samples, startMs: Math.min(...origins) + (1000 * samplesOut) / SAMPLE_RATE_HZ });
    samplesOut += samples.length;
  });
  stream.start();
}

/** Plays silence when it has nothing else, so that the delay through the card is always the same. */
export class Playback {
  gain = 0;
  private sound: { samples: Float32Array; startMs: number; position: number | null } | null = null;
  private readonly resampler = new Resampler(SAMPLE_RATE_HZ, CARD_RATE_HZ);
  private readonly delayMs: number;
  private readonly isUsed: boolean[];

  constructor(
    portAudio: PortAudio,
    device: DeviceInfo,
    channel: 'left' | 'right' | 'both',
    send: (message: FromCard) => void,
  ) {
    const channelCount = Math.min(2, device.maxOutputChannels);
    if (channel === 'right' && channelCount < 2) throw new Error('it has no right channel');
    this.isUsed = [channel !== 'right', channel !== 'left'].slice(0, channelCount);
    this.delayMs = (OUTPUT_QUEUE + 2) * BLOCK_MS + 1000 * device.defaultLowOutputLatency;
    const stream = portAudio.AudioIO({ outOptions: streamOptions(device, channelCount, OUTPUT_QUEUE) });
    const feed = (blocks: number): void => {
      // The queue takes its first blocks whether or not the card is running.
      if (blocks > OUTPUT_QUEUE && blocks % BLOCKS_PER_SIGN_OF_LIFE === 0) send({ type: 'alive' });
      stream.write(this.nextBlock(), () => feed(blocks + 1));
    };
    feed(0);
    stream.start();
  }

  play(samples: Float32Array, startMs: number): void {
    this.sound = { samples, startMs, position: null };
  }

  silence(): void {
    this.sound = null;
  }

  private nextBlock(): Buffer {
    const block = new Float32Array((SAMPLE_RATE_HZ * BLOCK_MS) / 1000);
    const { sound, isUsed } = this;
    if (sound !== null) {
      // Set by the clock once, and then counted, so that the signal has no jumps.
      sound.position ??= Math.round(((monotonicMs() + this.delayMs - sound.startMs) * SAMPLE_RATE_HZ) / 1000);
      for (let index = 0; index < block.length; index++)
        block[index] = this.gain * (sound.samples[sound.position++] ?? 0);
    }
    const frames = this.resampler.push(block);
    const bytes = Buffer.alloc(2 * isUsed.length * frames.length);
    frames.forEach((sample, frame) => {
      const value = Math.round(FULL_SCALE * Math.max(-1, Math.min(1, sample)));
      isUsed.forEach((isOn, channel) => isOn && bytes.writeInt16LE(value, 2 * (frame * isUsed.length + channel)));
    });
    return bytes;
  }
}
