import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { formatAdif } from '../store/adif-export.ts';
import { databasePath, DEFAULT_DATA_DIR, openDatabase } from '../store/database.ts';
import { Logbook } from '../store/logbook.ts';
import { oneOf } from './arguments.ts';

async function exportLog({ dataDir, practice }: { dataDir: string; practice?: true }): Promise<void> {
  const database = existsSync(databasePath(dataDir)) ? openDatabase(dataDir) : null;
  if (database === null) console.error(`sparks: there is no log in ${dataDir} yet`);
  try {
    const qsos = database === null ? [] : new Logbook(database, practice ? 'practice' : 'real').oldestFirst();
    await pipeline(Readable.from(formatAdif(qsos, Date.now())), process.stdout);
  } finally {
    database?.close();
  }
}

export function register(program: Command): void {
  program
    .command('log')
    .description('the logbook')
    .command('export')
    .description('write the log to standard output')
    .option('--format <format>', 'adif', oneOf(['adif']), 'adif')
    .option('--practice', "the practice band's log")
    .option('--data-dir <dir>', 'where the log is kept', DEFAULT_DATA_DIR)
    .action(exportLog);
}
