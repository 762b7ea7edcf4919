// Checks what a station needs, and says what to fix. It has no way to the key line.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../src-shared/errors.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { databasePath, DEFAULT_DATA_DIR, lockDataDir } from '../store/database.ts';
import { checkAudio } from './checks/audio.ts';
import { checkClock } from './checks/clock.ts';
import { checkDatabase } from './checks/database.ts';
import { note, type Finding } from './checks/finding.ts';
import { checkRadio } from './checks/radio.ts';

interface Options {
  dataDir: string;
  loopback?: true;
  unplugged?: true;
  json?: true;
}

function print(part: string, findings: Finding[], { json }: Options): void {
  for (const { verdict, text, fix } of findings) {
    const head = `${verdict.padEnd(7)}${part.padEnd(10)}`;
    if (json) console.log(JSON.stringify({ part, verdict, text, fix }));
    else console.log(`${head}${text}${fix === undefined ? '' : `\n${' '.repeat(head.length)}${fix}`}`);
    if (verdict === 'fault') process.exitCode = 1;
  }
}

/** A running station has the card, and may be keyed. */
async function checkIdleCard(settings: Settings, { dataDir, loopback }: Options): Promise<Finding[]> {
  let lock: { close(): void } | undefined;
  try {
    if (existsSync(databasePath(dataDir))) lock = lockDataDir(dataDir);
  } catch {
    return [note('Not checked: Sparks is running, or its folder cannot be locked.', 'Close it, and ask again.')];
  }
  try {
    return await checkAudio(settings, loopback === true);
  } finally {
    lock?.close();
  }
}

async function doctor(options: Options): Promise<void> {
  const { findings, settings, heard } = checkDatabase(options.dataDir);
  if (options.loopback && !options.unplugged && settings?.ptt === 'vox')
    throw new InputError('--loopback plays a sound, which VOX would transmit; unplug the radio, and add --unplugged');
  const unknown = [note('Not checked, as the settings cannot be read.')];
  print('database', findings, options);
  print('clock', [checkClock(heard, Date.now() + (settings?.clockCorrectionMs ?? 0))], options);
  print('radio', settings === null ? unknown : await checkRadio(settings), options);
  print('audio', settings === null ? unknown : await checkIdleCard(settings, options), options);
}

export function register(program: Command): void {
  program
    .command('doctor')
    .description('check the database, clock, radio and audio, and say what to fix; it never keys')
    .option('--data-dir <dir>', 'where the log and settings are kept', DEFAULT_DATA_DIR)
    .option('--loopback', "measure the turnaround through a cable from the card's output to its input")
    .option('--unplugged', 'with PTT by VOX: confirms that the output does not reach the radio')
    .option('--json', 'print one JSON object a line')
    .action(doctor);
}
