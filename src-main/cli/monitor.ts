// `sparks decode` for the ARQ modes.
import { InputError } from '../../src-shared/errors.ts';
import { printable, type MonitorMode } from '../../src-shared/link.ts';
import { readForModem, type ChannelChoice } from '../audio/recording.ts';
import type { Overheard } from '../modes/link/modem.ts';
import { MONITORS } from '../modes/registry.ts';
import { readInput } from './arguments.ts';

interface Options {
  mode: MonitorMode;
  json?: true;
  channel: ChannelChoice;
}

function format(file: string, { seconds, kind, station, text, bytes }: Overheard, { mode, json }: Options): string {
  if (!json) return kind === 'data' ? printable(text).replace(/\n$/, '') : `[${text}]`;
  const base64 = bytes && Buffer.from(bytes).toString('base64');
  return JSON.stringify({ file, mode, text, kind, station, seconds: Number(seconds.toFixed(2)), base64 });
}

export async function monitor(files: string[], options: Options): Promise<void> {
  for (const file of files) {
    try {
      const overheard = MONITORS[options.mode](readForModem(file, await readInput(file), options.channel));
      if (overheard.length === 0) console.error(`sparks: ${file}: no ${options.mode.toUpperCase()} was heard`);
      for (const each of overheard) console.log(format(file, each, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`sparks: ${error.message}`);
      process.exitCode = 2;
    }
  }
}
