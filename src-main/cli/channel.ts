import type { Command } from 'commander';
import { InputError } from '../../src-shared/errors.ts';
import { readMono } from '../audio/recording.ts';
import { formatWav } from '../audio/wav.ts';
import { applyChannel, powerWhileOn, withHeadroom } from '../dsp/channel.ts';
import { integerFrom, numberFrom, readInput, writeOutput } from './arguments.ts';

type Options = Record<'snr' | 'bandwidth' | 'doppler' | 'delay' | 'offset' | 'seed', number>;

async function channel(input: string, output: string, options: Options): Promise<void> {
  const { samples, rateHz } = readMono(input, await readInput(input));
  if (powerWhileOn(samples, rateHz) === 0) throw new InputError(`${input}: it is silent, so it has no SNR`);
  const { snr: snrDb, bandwidth: bandwidthHz, doppler: dopplerHz, delay: delayMs, offset: offsetHz, seed } = options;
  const received = applyChannel(samples, rateHz, { snrDb, bandwidthHz, dopplerHz, delayMs, offsetHz, seed });
  await writeOutput(output, formatWav(withHeadroom(received), rateHz));
}

export function register(program: Command): void {
  program
    .command('channel')
    .description('pass audio through a Watterson channel with noise')
    .argument('<in>', 'a WAV file')
    .argument('<out>', 'the WAV file to write')
    .requiredOption(
      '--snr <db>',
      "the signal's power while it is on, over the noise in the bandwidth",
      numberFrom(-60, 100),
    )
    .option('--bandwidth <hz>', 'in which the noise is counted', numberFrom(1, 100_000), 3000)
    .option('--doppler <hz>', "each path's frequency spread, twice its standard deviation", numberFrom(0, 100), 0)
    .option('--delay <ms>', 'of the second path', numberFrom(0, 100), 0)
    .option('--offset <hz>', 'tuning error', numberFrom(-5000, 5000), 0)
    .option('--seed <n>', 'of the noise and fading', integerFrom(0, 2 ** 32 - 1), 1)
    .action(channel);
}
