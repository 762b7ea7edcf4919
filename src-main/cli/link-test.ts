import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import {
  CHANNEL_NAMES,
  LINK_MODE_FACTS,
  LINK_MODES,
  OFDM_EXTENSIONS,
  type ChannelName,
  type LinkMode,
  type OfdmExtension,
} from '../../src-shared/link.ts';
import { InputError } from '../../src-shared/errors.ts';
import { inCapitals, telexComplaint } from '../../src-shared/telex.ts';
import { formatWav } from '../audio/wav.ts';
import { withHeadroom } from '../dsp/channel.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { transfer } from '../modes/link/trial.ts';
import { fileError, integerFrom, modeOption, numberFrom, oneOf, readInput, writeOutput } from './arguments.ts';

interface Options {
  mode: LinkMode;
  snr: number;
  channel: ChannelName;
  seed: number;
  save?: string;
  json?: true;
  extension: OfdmExtension;
  offset: number;
  pathDelay: number;
  clockPpm: number;
  radioFilter?: true;
  longPath?: true;
}

/** Two hours: 170 MB as a file. */
const MOST_SAVED_SAMPLES = 7200 * SAMPLE_RATE_HZ;

class Tape {
  samples = new Float32Array(SAMPLE_RATE_HZ);
  length = 0;

  readonly add = (block: Float32Array): void => {
    if (this.length + block.length > MOST_SAVED_SAMPLES) return;
    if (this.length + block.length > this.samples.length)
      this.samples = new Float32Array(this.samples.buffer.transfer(2 * this.samples.byteLength));
    this.samples.set(block, this.length);
    this.length += block.length;
  };
}

function telexOf(file: string, bytes: Buffer): Buffer {
  const text = new TextDecoder().decode(bytes);
  const complaint = telexComplaint(text);
  if (complaint !== null) throw new InputError(`${file}: ${complaint}`);
  if (inCapitals(text) !== text) console.error(`sparks: ${file}: telex has no small letters, so they go as capitals`);
  return Buffer.from(inCapitals(text));
}

async function linkTest(file: string, options: Options): Promise<void> {
  const { mode, snr, channel, seed, save, clockPpm } = options;
  const { isTextOnly } = LINK_MODE_FACTS[mode];
  const bytes = isTextOnly ? telexOf(file, await readInput(file)) : await readInput(file);
  if (save !== undefined)
    await mkdir(save, { recursive: true }).catch((error: unknown) => Promise.reject(fileError(save, error)));
  const tape = new Tape();
  const air = {
    snrDb: snr,
    channel,
    offsetHz: options.offset,
    pathDelayMs: options.pathDelay,
    clockPpm,
    hasRadioFilter: options.radioFilter,
  };
  const { received, intact, repeats, error, ...speed } = transfer(
    bytes,
    { mode, seed, ofdmExtension: options.extension, pactorLongPath: options.longPath, ...air },
    save === undefined ? undefined : tape.add,
  );
  if (save !== undefined) {
    await writeOutput(join(save, 'received'), received);
    await writeOutput(
      join(save, 'air.wav'),
      formatWav(withHeadroom(tape.samples.subarray(0, tape.length)), SAMPLE_RATE_HZ),
    );
  }
  const [seconds, bitsPerSecond] = [Number(speed.seconds.toFixed(3)), Number(speed.bitsPerSecond.toFixed(1))];
  const result = {
    mode,
    channel,
    snr,
    seed,
    bytes: bytes.length,
    receivedBytes: received.length,
    intact,
    seconds,
    bitsPerSecond,
    charactersPerSecond: isTextOnly && Number((speed.bitsPerSecond / 8).toFixed(2)),
    repeats,
    error,
  };
  if (options.json) console.log(JSON.stringify(result));
  else
    console.log(
      `${intact ? 'intact' : 'NOT intact'}: ${received.length} of ${bytes.length} bytes in ${seconds.toFixed(1)} s, ${bitsPerSecond} bit/s`,
    );
  if (error !== null) console.error(`sparks: ${error}`);
  if (!intact) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('link-test')
    .description('move a file between two stations, through audio and the channel, in simulated time')
    .argument('<file>', 'any file, or text for sitor-a; - is standard input')
    .addOption(modeOption(LINK_MODES))
    .requiredOption('--snr <db>', 'in 3 kHz, in both directions', numberFrom(-60, 100))
    .option('--channel <name>', CHANNEL_NAMES.join(', '), oneOf(CHANNEL_NAMES), 'awgn')
    .option('--seed <n>', 'of the noise and fading', integerFrom(0, 2 ** 32 - 1), 1)
    .option('--save <dir>', 'keep `received` and `air.wav` there')
    .option('--json', 'print one JSON object')
    .addOption(
      new Option('--extension <p>', "OFDM's cyclic extension: 4, 8 or 16").argParser(oneOf(OFDM_EXTENSIONS)).default(4),
    )
    .option('--long-path', "PACTOR's longer cycle")
    .option('--offset <hz>', "the difference between the two radios' dials", numberFrom(-500, 500), 0)
    .option('--path-delay <ms>', 'each way', numberFrom(0, 500), 0)
    .option('--clock-ppm <ppm>', 'the difference between the two sample clocks', integerFrom(-2000, 2000), 0)
    .option('--radio-filter', 'both radios pass only 300 to 3000 Hz')
    .action(linkTest);
}
