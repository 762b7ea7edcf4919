import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../src-shared/errors.ts';
import {
  DEPTHS,
  formatFigures,
  formatMarkedText,
  formatSlotTime,
  FTX_MODES,
  MODE_SYMBOLS,
  SLOT_MS,
  slotStartAt,
  type Depth,
  type FtxMode,
} from '../../src-shared/ftx.ts';
import { BROADCAST_MODES, MONITOR_MODES, type BroadcastMode, type MonitorMode } from '../../src-shared/link.ts';
import { readForModem, type ChannelChoice } from '../audio/recording.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { DecoderPool } from '../modes/ftx/decoder-pool.ts';
import { Listener } from '../modes/ftx/listener.ts';
import { decodeRecording, nothingDecodedHint, timeInName, type RecordedMessage } from '../modes/ftx/recording.ts';
import { callsign, integerFrom, modeOption, oneOf, readInput } from './arguments.ts';

interface Options {
  mode: FtxMode;
  json?: true;
  depth: Depth;
  threads: number;
  myCall?: string;
  dxCall?: string;
  sequence?: true;
  channel: ChannelChoice;
}

/** More would gain little on one slot's files and cost 40 MB each. */
const DEFAULT_THREADS = Math.min(4, availableParallelism());

function format(file: string, message: RecordedMessage, { mode, json }: Options): string {
  const { text, aPriori, isDoubtful, slotSeconds } = message;
  const [snr, dt, hz] = [Math.round(message.snrDb), Number(message.dtSeconds.toFixed(2)), Math.round(message.offsetHz)];
  if (json) return JSON.stringify({ file, mode, text, snr, dt, hz, slotSeconds, aPriori, doubtful: isDoubtful });
  const time = formatSlotTime((timeInName(basename(file)) ?? 0) + 1000 * slotSeconds);
  return `${time}${formatFigures(snr, dt, hz)} ${MODE_SYMBOLS[mode]}  ${formatMarkedText(message)}`.trimEnd();
}

function report(file: string, result: RecordedMessage[] | InputError, options: Options): void {
  if (result instanceof InputError) {
    console.error(`sparks: ${result.message}`);
    process.exitCode = 2;
  } else if (result.length === 0) console.error(`sparks: ${file}: ${nothingDecodedHint(options.mode)}`);
  else console.log(result.map((message) => format(file, message, options)).join('\n'));
}

async function decodeSlots(files: string[], options: Options): Promise<void> {
  const { mode, depth, threads, myCall = '', dxCall = '' } = options;
  const isSequence = options.sequence === true;
  if (dxCall !== '' && myCall === '') throw new InputError('--dx-call needs --my-call');
  const pool = new DecoderPool(threads);
  const sharedListener = new Listener();
  let nextMs = 0;

  async function decodeFile(file: string): Promise<RecordedMessage[] | InputError> {
    try {
      const samples = readForModem(file, await readInput(file), options.channel);
      // Files follow one another slot by slot, unless their names give a later time. FT4's names drop the half second.
      const namedMs = slotStartAt((timeInName(basename(file)) ?? 0) + 500, mode);
      const startMs = Math.max(namedMs, nextMs);
      nextMs =
        startMs + SLOT_MS[mode] * Math.max(1, Math.round((1000 * samples.length) / SAMPLE_RATE_HZ / SLOT_MS[mode]));
      const listener = isSequence ? sharedListener : new Listener();
      return await decodeRecording(pool.decode, samples, {
        mode,
        depth,
        myCall,
        dxCall,
        listener,
        isSequence,
        startMs,
      });
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  // Each runner holds one file at a time, so memory does not grow with their number; results are printed in order.
  const queue = files.entries();
  const results = new Map<number, RecordedMessage[] | InputError>();
  let printed = 0;
  async function runner(): Promise<void> {
    for (const [index, file] of queue) {
      results.set(index, await decodeFile(file));
      for (; results.has(printed); results.delete(printed++)) report(files[printed]!, results.get(printed)!, options);
    }
  }
  try {
    await Promise.all(Array.from({ length: isSequence ? 1 : threads + 1 }, runner));
  } finally {
    await pool.close();
  }
}

async function decode(
  files: string[],
  options: Omit<Options, 'mode'> & { mode: FtxMode | MonitorMode | BroadcastMode | 'ale' | 'stt' },
): Promise<void> {
  const { mode } = options;
  if (mode === 'ft8' || mode === 'ft4') await decodeSlots(files, { ...options, mode });
  // Loaded only now, so that FT8 starts no later for it.
  else await (await import('./monitor.ts')).monitor(files, { ...options, mode });
}

export function register(program: Command): void {
  program
    .command('decode')
    .description('decode WAV files')
    .argument('<file...>', 'WAV files; - is standard input')
    .addOption(modeOption([...FTX_MODES, ...MONITOR_MODES, ...BROADCAST_MODES, 'ale', 'stt']))
    .option('--json', 'one JSON object a line')
    .option('--depth <depth>', DEPTHS.join(' or '), oneOf(DEPTHS), 'deep')
    .option('--threads <n>', 'slots decoded at once', integerFrom(1, 64), DEFAULT_THREADS)
    .option('--my-call <call>', 'look harder for messages to this call', callsign)
    .option('--dx-call <call>', '... and from this one', callsign)
    .option('--sequence', 'carry what was heard from file to file, as on air')
    .option('--channel <channel>', 'left, right or auto', oneOf(['left', 'right', 'auto']), 'auto')
    .action(decode);
}
