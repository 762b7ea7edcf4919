// The two streams of a sound card, in its child process.
import type { DeviceInfo } from 'naudiodon';
import { monotonicMs } from '../dsp/monotonic.ts';
import { Resampler } from '../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import type { CardJob, FromCard } from './card-messages.ts';
import type { PortAudio } from './port-audio.ts';

const CARD_RATE_HZ = 48_000;
const FULL_SCALE = 32_767;
/** Blocks that wait for the card: the stall that output survives, and the time that it takes to fall silent. */
const OUTPUT_QUEUE = 6;
const INPUT_QUEUE_MS = 2000;
const TIMING_MS = 1000;
const SIGN_OF_LIFE_MS = 200;

type JobOf<Type> = Extract<CardJob, { type: Type }>;

/** The time of a stream's first sample. Blocks can only be late, so the earliest of the last second's tells it. */
class Origin {
  private readonly guesses: number[] = [];
  private readonly kept: number;

  constructor(blockMs: number) {
    this.kept = TIMING_MS / blockMs;
  }

  refine(guessMs: number): number {
    if (this.guesses.push(guessMs) > this.kept) this.guesses.shift();
    return Math.min(...this.guesses);
  }
}

function streamOptions(
  device: DeviceInfo,
  channelCount: number,
  blockMs: number,
  maxQueue: number,
): Record<string, number | boolean> {
  const frames = (CARD_RATE_HZ * blockMs) / 1000;
  const format = { sampleRate: CARD_RATE_HZ, sampleFormat: 16, channelCount, framesPerBuffer: frames };
  // With `closeOnError`, one underrun would end the stream.
  return {
    ...format,
    deviceId: device.id,
    maxQueue,
    highwaterMark: 2 * channelCount * frames,
    closeOnError: false,
  };
}

export function capture(
  portAudio: PortAudio,
  device: DeviceInfo,
  { channel, blockMs }: JobOf<'capture'>,
  send: (message: FromCard) => void,
): void {
  const channelCount = Math.min(2, device.maxInputChannels);
  if (channel === 'right' && channelCount < 2) throw new Error('it has no right channel');
  const stream = portAudio.AudioIO({
    inOptions: streamOptions(device, channelCount, blockMs, INPUT_QUEUE_MS / blockMs),
  });
  const resampler = new Resampler(CARD_RATE_HZ, SAMPLE_RATE_HZ);
  const origin = new Origin(blockMs);
  const latencyMs = 1000 * device.defaultLowInputLatency;
  let [framesIn, samplesOut] = [0, 0];
  stream.on('data', (bytes: Buffer) => {
    const block = new Float32Array(bytes.length / 2 / channelCount);
    const first = channel === 'right' ? 1 : 0;
    for (let frame = 0; frame < block.length; frame++)
      block[frame] = bytes.readInt16LE(2 * (frame * channelCount + first)) / FULL_SCALE;
    framesIn += block.length;
    const originMs = origin.refine(monotonicMs() - (1000 * framesIn) / CARD_RATE_HZ - latencyMs);
    const samples = resampler.push(block);
    send({
      type: 'samples',
      samples,
      startMs: originMs + (1000 * samplesOut) / SAMPLE_RATE_HZ,
      delayMs: latencyMs + blockMs,
    });
    samplesOut += samples.length;
  });
  stream.start();
}

/** Plays silence when it has nothing else, so that the delay through the card is always the same. */
export class Playback {
  gain = 0;
  private permitUntilMs = Infinity;
  private sound: { samples: Float32Array; startMs: number; position: number | null } | null = null;
  private readonly resampler = new Resampler(SAMPLE_RATE_HZ, CARD_RATE_HZ);
  private readonly blockMs: number;
  private readonly isUsed: boolean[];

  constructor(
    portAudio: PortAudio,
    device: DeviceInfo,
    { channel, blockMs }: JobOf<'playback'>,
    send: (message: FromCard) => void,
  ) {
    const channelCount = Math.min(2, device.maxOutputChannels);
    if (channel === 'right' && channelCount < 2) throw new Error('it has no right channel');
    this.isUsed = [channel !== 'right', channel !== 'left'].slice(0, channelCount);
    this.blockMs = blockMs;
    const origin = new Origin(blockMs);
    const delayMs = (OUTPUT_QUEUE + 2) * blockMs + 1000 * device.defaultLowOutputLatency;
    const stream = portAudio.AudioIO({ outOptions: streamOptions(device, channelCount, blockMs, OUTPUT_QUEUE) });
    const feed = (blocks: number): void => {
      // The queue takes its first blocks whether or not the card is running.
      if (blocks > OUTPUT_QUEUE && (blocks * blockMs) % SIGN_OF_LIFE_MS === 0) send({ type: 'alive', delayMs });
      const originMs = origin.refine(monotonicMs() + delayMs - blocks * blockMs);
      stream.write(this.nextBlock(originMs + blocks * blockMs), () => feed(blocks + 1));
    };
    feed(0);
    stream.start();
  }

  /** A sound with the same start as the one that is playing takes over from it at the same sample. */
  play(samples: Float32Array, startMs: number): void {
    this.sound = { samples, startMs, position: this.sound?.startMs === startMs ? this.sound.position : null };
  }

  silence(): void {
    this.sound = null;
  }

  /** Audio keys a VOX radio, so it must not go on for a station that has stalled. */
  permitUntil(atMs: number): void {
    this.permitUntilMs = atMs;
  }

  private nextBlock(dueMs: number): Buffer {
    const block = new Float32Array((SAMPLE_RATE_HZ * this.blockMs) / 1000);
    const { sound, isUsed } = this;
    if (sound !== null) {
      // Set by the clock once, and then counted, so that the signal has no jumps.
      sound.position ??= Math.round(((dueMs - sound.startMs) * SAMPLE_RATE_HZ) / 1000);
      const gain = monotonicMs() < this.permitUntilMs ? this.gain : 0;
      for (let index = 0; index < block.length; index++) block[index] = gain * (sound.samples[sound.position++] ?? 0);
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
