// `sparks encode` and `sparks decode` for STT.
import { InputError } from '../../src-shared/errors.ts';
import { describeStt } from '../../src-shared/stt-words.ts';
import { readForModem } from '../audio/recording.ts';
import { formatWav } from '../audio/wav.ts';
import { withHeadroom } from '../dsp/channel.ts';
import { resample } from '../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { parsePackets } from '../modes/stt/commands/notation.ts';
import { airSeconds, modulate, underSpeech } from '../modes/stt/modulator.ts';
import { readStt } from '../modes/stt/receiver.ts';
import { toHex } from '../modes/stt/rx37/code.ts';
import { readInput, writeOutput } from './arguments.ts';
import type { Line } from './broadcasts.ts';

interface Options {
  rate: number;
  output?: string;
  fast?: true;
  under?: string;
  hz?: number;
  tones?: true;
}

const MOST_CHARACTERS = 100_000;
const MOST_SECONDS = 3600;

export async function encodeStt(words: string, { rate, output, fast, under, hz, tones }: Options): Promise<void> {
  if (hz !== undefined || tones) throw new InputError('--hz and --tones are not for stt, whose carrier is fixed');
  if (output === undefined) throw new InputError('give -o OUT.wav');
  const text = words === '-' ? (await readInput(words)).toString() : words;
  if (text.length > MOST_CHARACTERS) throw new InputError(`the text is over ${MOST_CHARACTERS} characters long`);
  const packets = parsePackets(text, Date.now());
  const speed = fast ? 'fast' : 'normal';
  if (airSeconds(packets, speed) > MOST_SECONDS) throw new InputError('that would take over an hour to send');
  const samples =
    under === undefined
      ? modulate(packets, speed, 1, rate)
      : resample(underSpeech(packets, speed, readForModem(under, await readInput(under))), SAMPLE_RATE_HZ, rate);
  await writeOutput(output, formatWav(withHeadroom(samples), rate));
}

export function readSttLines(samples: Float32Array): Line[] {
  return readStt(samples).map(({ command, station, packet, speed, seconds, snrDb }) => {
    const text = describeStt(command);
    const figures = { speed, seconds: Number(seconds.toFixed(2)), snr: Math.round(snrDb) };
    return { fields: { text, station, command, hex: toHex(packet), ...figures }, plain: text };
  });
}
