// The sound card as an audio port. Input and output may be different devices, and each has its own process.
import { EventEmitter, once } from 'node:events';
import { within } from '../../src-shared/errors.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { AudioEvents, AudioPort } from './audio-port.ts';
import type { FromCard } from './card-messages.ts';
import { CardProcess, startCardChild } from './card-process.ts';

export type CardSettings = Pick<Settings, 'inputDevice' | 'inputChannel' | 'outputDevice' | 'outputChannel'>;

const LIST_TIMEOUT_MS = 10_000;

/** In a new process each time, as PortAudio looks for devices only when it starts. */
export async function listSoundDevices(): Promise<{ inputs: string[]; outputs: string[] }> {
  const child = startCardChild({ type: 'list' });
  try {
    const answers: FromCard[] = await within(
      LIST_TIMEOUT_MS,
      'the sound system does not answer',
      once(child, 'message'),
    );
    const [answer] = answers;
    if (answer?.type === 'devices') return { inputs: answer.inputs, outputs: answer.outputs };
    throw new Error(answer?.type === 'failed' ? answer.reason : 'the sound system gave no list');
  } finally {
    child.kill('SIGKILL');
  }
}

export class SoundCard extends EventEmitter<AudioEvents> implements AudioPort {
  private readonly settings: CardSettings;
  private readonly input: CardProcess;
  private readonly output: CardProcess | null;
  private gain = 0;

  constructor(settings: CardSettings) {
    super();
    const { inputDevice, inputChannel, outputDevice, outputChannel } = settings;
    const onChange = (): void => void this.emit('change');
    const onMessage = (message: FromCard): void => {
      if (message.type === 'samples') this.emit('samples', message.samples, message.startMs);
    };
    this.settings = settings;
    this.input = new CardProcess({ type: 'capture', device: inputDevice, channel: inputChannel }, onMessage, onChange);
    const playback = { type: 'playback', device: outputDevice, channel: outputChannel } as const;
    this.output = outputDevice === '' ? null : new CardProcess(playback, onMessage, onChange);
  }

  get inputProblem(): string | null {
    const { problem } = this.input;
    return problem === null ? null : `the sound input "${this.settings.inputDevice}" is lost: ${problem}`;
  }

  get outputProblem(): string | null {
    if (this.output === null) return 'no sound output has been chosen';
    const { isRunning, problem } = this.output;
    const name = `the sound output "${this.settings.outputDevice}"`;
    return isRunning ? null : problem === null ? `${name} is still opening` : `${name} is lost: ${problem}`;
  }

  play(samples: Float32Array, startMs: number): void {
    this.setGain(this.gain);
    this.output?.send({ type: 'play', samples, startMs });
  }

  silence(): void {
    this.output?.send({ type: 'silence' });
  }

  setGain(gain: number): void {
    this.gain = gain;
    this.output?.send({ type: 'gain', gain });
  }

  close(): void {
    this.input.close();
    this.output?.close();
  }
}
