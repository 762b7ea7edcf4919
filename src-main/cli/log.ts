import { existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { InvalidArgumentError, type Command } from 'commander';
import { summarise, type ImportReport } from '../../src-shared/qso.ts';
import { importAdif } from '../store/adif/importer.ts';
import { databasePath, DEFAULT_DATA_DIR, emptyDatabase, openDatabase, type Database } from '../store/database.ts';
import { EXPORT_FORMATS, exportLog, type ExportFormat } from '../store/log-export.ts';
import { Logbook } from '../store/logbook.ts';
import { formatAllTxt } from '../store/message-history.ts';
import { loadSettings } from '../store/settings-store.ts';
import { inSlices, paced } from '../store/slices.ts';
import { oneOf, readInput } from './arguments.ts';

/** Over a million contacts, and within the longest string that Node can hold. */
const MOST_LOG_MB = 400;

interface Options {
  dataDir: string;
  practice?: true;
}

const BAR_WIDTH = 40;

function encodingName(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    throw new InvalidArgumentError('It must name an encoding, such as windows-1251.');
  }
}

function drawProgress(fraction: number): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r[${'#'.repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH)}]`);
}

async function importLog(
  file: string,
  { dataDir, practice, json, encoding }: Options & { json?: true; encoding?: string },
): Promise<void> {
  const bytes = await readInput(file, MOST_LOG_MB);
  const database = openDatabase(dataDir);
  let report: ImportReport;
  try {
    const logbook = new Logbook(database, practice ? 'practice' : 'real');
    report = await inSlices(importAdif(logbook, file, bytes, { codePage: encoding, onProgress: drawProgress }));
  } finally {
    database.close();
    if (process.stderr.isTTY) process.stderr.write('\r\u001B[K');
  }
  for (const { record, call, outcome, reason } of json ? [] : report.reasons) {
    if (outcome !== 'duplicate') console.error(`sparks: record ${record}${call && ` (${call})`} ${outcome}: ${reason}`);
  }
  console.log(json ? JSON.stringify(report) : summarise(report));
}

/** Reading makes no folder. */
async function print(dataDir: string, parts: (database: Database) => Iterable<string>): Promise<void> {
  const exists = existsSync(databasePath(dataDir));
  if (!exists) console.error(`sparks: there is no log in ${dataDir} yet`);
  const database = exists ? openDatabase(dataDir) : emptyDatabase();
  try {
    await pipeline(paced(parts(database)), process.stdout);
  } finally {
    database.close();
  }
}

export function register(program: Command): void {
  const log = program.command('log').description('the logbook');
  const command = (name: string, description: string): Command =>
    log
      .command(name)
      .description(description)
      .option('--practice', "the practice band's")
      .option('--data-dir <dir>', 'where the log is kept', DEFAULT_DATA_DIR);

  command('import', 'add the contacts of an ADIF file')
    .argument('<file>', 'an ADI file; - is standard input')
    .option('--json', 'print the report as JSON')
    .option('--encoding <name>', 'of a file that is neither UTF-8 nor UTF-16 (default: windows-1252)', encodingName)
    .action(importLog);
  command('export', 'write the log to standard output')
    .option('--format <format>', EXPORT_FORMATS.join(', '), oneOf(EXPORT_FORMATS), 'adif')
    .option('--contest <id>', 'for cabrillo: the CONTEST_ID of the contacts wanted')
    .action(({ dataDir, practice, format, contest }: Options & { format: ExportFormat; contest?: string }) =>
      print(dataDir, (database) =>
        exportLog(new Logbook(database, practice ? 'practice' : 'real'), format, loadSettings(database), contest),
      ),
    );
  command('history', 'write the messages heard and sent, as ALL.TXT')
    .argument('[word...]', 'only those with these words')
    .action((words: string[], { dataDir, practice }: Options) =>
      print(dataDir, (database) => formatAllTxt(database, practice ? 'practice' : 'air', words.join(' '))),
    );
}
