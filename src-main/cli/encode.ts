import type { Command } from 'commander';
import { MOST_ALE_CHANNELS } from '../../src-shared/ale.ts';
import { InputError } from '../../src-shared/errors.ts';
import { FTX_MODES, SIGNAL_WIDTH_HZ, type FtxMode } from '../../src-shared/ftx.ts';
import { formatNavtex } from '../../src-shared/navtex.ts';
import { formatWav } from '../audio/wav.ts';
import { resample } from '../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { BAUD, CENTRE_HZ, keyBits, SHIFT_HZ } from '../modes/fsk/signal.ts';
import { packMessage } from '../modes/ftx/message/message.ts';
import { channelTones, PROTOCOLS } from '../modes/ftx/protocol.ts';
import { renderSlot } from '../modes/ftx/waveform.ts';
import { collectiveBits, navtexBits, selectiveBits } from '../modes/sitor/fec/sender.ts';
import { aleTones, renderAle } from './ale.ts';
import { integerFrom, modeOption, numberFrom, readInput, writeOutput } from './arguments.ts';
import { encodeStt } from './stt.ts';

/** DSC is not among them: Sparks never sends it. */
const TELEX_MODES = ['navtex', 'sitor-b'] as const;
type TelexMode = (typeof TELEX_MODES)[number];

interface Options {
  mode: FtxMode | TelexMode | 'ale' | 'stt';
  hz?: number;
  id?: string;
  to?: string;
  scan?: number;
  rate: number;
  output?: string;
  tones?: true;
  fast?: true;
  under?: string;
}

/** Leaves room for a converter's overshoot, and for mixing with one more signal. */
const AMPLITUDE = 0.5;

const MOST_SAMPLES = 150_000_000;
const FTX_HZ = 1500;
/** A forecast: a subject that sounds no alarm, and that a receiver may reject. */
const NAVTEX_ID = 'XE01';

function telexBits(text: string, { mode, id, to }: Options): number[] {
  if (mode === 'navtex') return navtexBits(formatNavtex(text, id ?? NAVTEX_ID));
  return to === undefined ? collectiveBits(text) : selectiveBits(text, to.toUpperCase());
}

async function encodeTelex(words: string, options: Options): Promise<void> {
  const { hz = CENTRE_HZ, rate, output, tones } = options;
  if (tones) throw new InputError('--tones is for ft8, ft4 and ale');
  if (output === undefined) throw new InputError('give -o OUT.wav');
  if (hz < 2 * SHIFT_HZ) throw new InputError(`the centre must be at ${2 * SHIFT_HZ} Hz or above`);
  if (hz + SHIFT_HZ >= 0.42 * Math.min(rate, SAMPLE_RATE_HZ))
    throw new InputError(`${hz} Hz is too high for ${rate} samples/s`);
  const text = words === '-' ? new TextDecoder().decode(await readInput(words)) : words;
  const bits = telexBits(text, options);
  if ((bits.length / BAUD) * rate > MOST_SAMPLES)
    throw new InputError(`the file would be over ${(2 * MOST_SAMPLES) / 1e6} MB; use a lower --rate or less text`);
  const samples = resample(keyBits(bits, hz), SAMPLE_RATE_HZ, rate);
  await writeOutput(
    output,
    formatWav(
      samples.map((sample) => AMPLITUDE * sample),
      rate,
    ),
  );
}

async function encodeSlot(text: string, mode: FtxMode, { hz = FTX_HZ, rate, output, tones }: Options): Promise<void> {
  const { payload } = packMessage(text);
  if (tones) {
    console.log(channelTones(PROTOCOLS[mode], payload).join(''));
    return;
  }
  if (output === undefined) throw new InputError('give -o OUT.wav, or --tones');
  if (hz + SIGNAL_WIDTH_HZ[mode] >= rate / 2) throw new InputError(`${hz} Hz is too high for ${rate} samples/s`);
  const samples = renderSlot(PROTOCOLS[mode], payload, hz, rate).map((sample) => AMPLITUDE * sample);
  await writeOutput(output, formatWav(samples, rate));
}

async function encodeAle(text: string, { hz, scan = 1, rate, output, tones }: Options): Promise<void> {
  if (hz !== undefined) throw new InputError("ALE's tones are fixed, so it takes no --hz");
  if (tones) {
    console.log(aleTones(text, scan));
    return;
  }
  if (output === undefined) throw new InputError('give -o OUT.wav, or --tones');
  const samples = renderAle(text, scan, rate).map((sample) => AMPLITUDE * sample);
  await writeOutput(output, formatWav(samples, rate));
}

function encode(words: string[], options: Options): Promise<void> {
  const { mode, id, to, scan, fast, under } = options;
  if (id !== undefined && mode !== 'navtex') throw new InputError('--id is for navtex');
  if (to !== undefined && mode !== 'sitor-b') throw new InputError('--to is for sitor-b');
  if (scan !== undefined && mode !== 'ale') throw new InputError('--scan is for ale');
  if ((fast ?? under) !== undefined && mode !== 'stt') throw new InputError('--fast and --under are for stt');
  const text = words.join(' ');
  if (mode === 'ale') return encodeAle(text, options);
  if (mode === 'stt') return encodeStt(text, options);
  return mode === 'navtex' || mode === 'sitor-b' ? encodeTelex(text, options) : encodeSlot(text, mode, options);
}

export function register(program: Command): void {
  program
    .command('encode')
    .description('write a message as audio')
    .argument('<text...>', 'the message; for telex and stt, - is standard input')
    .addOption(modeOption([...FTX_MODES, ...TELEX_MODES, 'ale', 'stt']))
    .option(
      '--hz <hz>',
      `the lowest tone (default: ${FTX_HZ}), or telex's centre (${CENTRE_HZ})`,
      numberFrom(100, 5000),
    )
    .option('--id <id>', `NAVTEX's station, subject and number (default: ${NAVTEX_ID})`)
    .option('--to <identity>', 'make sitor-b selective: to this station only')
    .option('--scan <channels>', 'make ale long enough for a station that scans', integerFrom(1, MOST_ALE_CHANNELS))
    .option('--fast', 'send stt at 140 bit/s')
    .option('--under <file>', 'send stt under the speech in this WAV file')
    .option('--rate <rate>', 'samples a second', integerFrom(4000, 384_000), SAMPLE_RATE_HZ)
    .option('-o, --output <file>', 'the WAV file to write; - is standard output')
    .option('--tones', 'print the tones instead')
    .action(encode);
}
