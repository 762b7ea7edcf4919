import type { Command } from 'commander';
import { InputError } from '../../src-shared/errors.ts';
import { FTX_MODES, SIGNAL_WIDTH_HZ, type FtxMode } from '../../src-shared/ftx.ts';
import { formatWav } from '../audio/wav.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { packMessage } from '../modes/ftx/message/message.ts';
import { channelTones, PROTOCOLS } from '../modes/ftx/protocol.ts';
import { renderSlot } from '../modes/ftx/waveform.ts';
import { integerFrom, modeOption, numberFrom, writeOutput } from './arguments.ts';

interface Options {
  mode: FtxMode;
  hz: number;
  rate: number;
  output?: string;
  tones?: true;
}

/** Leaves room for a converter's overshoot, and for mixing with one more signal. */
const AMPLITUDE = 0.5;

async function encode(words: string[], { mode, hz, rate, output, tones }: Options): Promise<void> {
  const { payload } = packMessage(words.join(' '));
  if (tones) {
    console.log(channelTones(PROTOCOLS[mode], payload).join(''));
    return;
  }
  if (output === undefined) throw new InputError('give -o OUT.wav, or --tones');
  if (hz + SIGNAL_WIDTH_HZ[mode] >= rate / 2) throw new InputError(`${hz} Hz is too high for ${rate} samples/s`);
  const samples = renderSlot(PROTOCOLS[mode], payload, hz, rate).map((sample) => AMPLITUDE * sample);
  await writeOutput(output, formatWav(samples, rate));
}

export function register(program: Command): void {
  program
    .command('encode')
    .description('write a message as one slot of audio')
    .argument('<text...>', 'the message')
    .addOption(modeOption(FTX_MODES))
    .option('--hz <hz>', 'the lowest tone', numberFrom(100, 5000), 1500)
    .option('--rate <rate>', 'samples a second', integerFrom(4000, 384_000), SAMPLE_RATE_HZ)
    .option('-o, --output <file>', 'the WAV file to write; - is standard output')
    .option('--tones', 'print the tones instead')
    .action(encode);
}
