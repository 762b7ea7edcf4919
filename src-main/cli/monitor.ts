// `sparks decode` for the modes that keep no time slots.
import { InputError } from '../../src-shared/errors.ts';
import { printable, type BroadcastMode, type MonitorMode } from '../../src-shared/link.ts';
import { readForModem, type ChannelChoice } from '../audio/recording.ts';
import type { Overheard } from '../modes/link/modem.ts';
import { readAle } from './ale.ts';
import { readInput } from './arguments.ts';
import { readDsc, readFec, type Line } from './broadcasts.ts';
import { readSttLines } from './stt.ts';

interface Options {
  mode: MonitorMode | BroadcastMode | 'ale' | 'stt';
  json?: true;
  channel: ChannelChoice;
}

function lineOf({ seconds, kind, station, text, bytes }: Overheard): Line {
  const base64 = bytes && Buffer.from(bytes).toString('base64');
  return {
    fields: { text, kind, station, seconds: Number(seconds.toFixed(2)), base64 },
    plain: kind === 'data' ? printable(text).replace(/\n$/, '') : `[${text}]`,
  };
}

async function read(mode: Options['mode'], samples: Float32Array): Promise<Line[]> {
  if (mode === 'ale') return readAle(samples);
  if (mode === 'stt') return readSttLines(samples);
  if (mode === 'navtex' || mode === 'sitor-b') return readFec(samples);
  if (mode === 'dsc') return readDsc(samples);
  // Loaded only now, so that a broadcast does not wait for every ARQ modem.
  const { MONITORS } = await import('../modes/registry.ts');
  return MONITORS[mode](samples).map(lineOf);
}

export async function monitor(files: string[], { mode, json, channel }: Options): Promise<void> {
  for (const file of files) {
    try {
      const lines = await read(mode, readForModem(file, await readInput(file), channel));
      if (lines.length === 0) console.error(`sparks: ${file}: no ${mode.toUpperCase()} was heard`);
      for (const { fields, plain } of lines) console.log(json ? JSON.stringify({ file, mode, ...fields }) : plain);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`sparks: ${error.message}`);
      process.exitCode = 2;
    }
  }
}
