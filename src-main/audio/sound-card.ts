// The sound card as an audio port. Input and output may be different devices, and each has its own process.
import { EventEmitter, once } from 'node:events';
import { within } from '../../src-shared/errors.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { STILL_OPENING, type AudioEvents, type AudioPort } from './audio-port.ts';
import type { FromCard } from './card-messages.ts';
import { CardProcess, startCardChild } from './card-process.ts';

export type CardSettings = Pick<Settings, 'inputDevice' | 'inputChannel' | 'outputDevice' | 'outputChannel'>;

const LIST_TIMEOUT_MS = 10_000;
const BLOCK_MS = 20;
const LINKING_BLOCK_MS = 5;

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
  private input: CardProcess;
  private output: CardProcess | null;
  private gain = 0;
  private readonly delaysMs = { samples: 0, alive: 0 };

  constructor(settings: CardSettings) {
    super();
    this.settings = settings;
    [this.input, this.output] = this.open(BLOCK_MS);
  }

  get roundTripMs(): number {
    return this.delaysMs.samples + this.delaysMs.alive;
  }

  get inputProblem(): string | null {
    const { problem } = this.input;
    return problem === null ? null : `the sound input "${this.settings.inputDevice}" is lost: ${problem}`;
  }

  get outputProblem(): string | null {
    if (this.output === null) return 'no sound output has been chosen';
    const { isRunning, problem } = this.output;
    const name = `the sound output "${this.settings.outputDevice}"`;
    return isRunning ? null : problem === null ? `${name} ${STILL_OPENING}` : `${name} is lost: ${problem}`;
  }

  play(samples: Float32Array, startMs: number): void {
    this.setGain(this.gain);
    this.output?.send({ type: 'play', samples, startMs });
  }

  silence(): void {
    this.output?.send({ type: 'silence' });
  }

  permitUntil(untilMs: number): void {
    if (this.output?.isRunning === true) this.output.send({ type: 'permit', untilMs });
  }

  setGain(gain: number): void {
    this.gain = gain;
    this.output?.send({ type: 'gain', gain });
  }

  /** PortAudio's buffers are fixed while it runs, so the card is opened anew. */
  setLinking(isLinking: boolean): void {
    this.close();
    [this.input, this.output] = this.open(isLinking ? LINKING_BLOCK_MS : BLOCK_MS);
  }

  close(): void {
    this.input.close();
    this.output?.close();
  }

  private open(blockMs: number): [CardProcess, CardProcess | null] {
    const { inputDevice, inputChannel, outputDevice, outputChannel } = this.settings;
    const onChange = (): void => void this.emit('change');
    const onMessage = (message: FromCard): void => {
      if (message.type === 'samples' || message.type === 'alive') this.delaysMs[message.type] = message.delayMs;
      if (message.type === 'samples') this.emit('samples', message.samples, message.startMs);
    };
    const capture = { type: 'capture', device: inputDevice, channel: inputChannel, blockMs } as const;
    const playback = { type: 'playback', device: outputDevice, channel: outputChannel, blockMs } as const;
    return [
      new CardProcess(capture, onMessage, onChange),
      outputDevice === '' ? null : new CardProcess(playback, onMessage, onChange),
    ];
  }
}
