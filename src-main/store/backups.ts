// Copies of the database, and putting one back.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../src-shared/errors.ts';
import { dateAndTime } from '../../src-shared/time.ts';
import { copyWhole, databasePath, lockDataDir, versionOf, type Database } from './database.ts';
import { explain } from './failures.ts';
import { MIGRATIONS } from './migrations.ts';

export interface Backup {
  path: string;
  madeMs: number;
  sizeBytes: number;
}

const KEPT = 7;
/** A backup must not be what fills the disk. */
const SPARE_BYTES = 100e6;
const DAILY = /^sparks-\d{8}-\d{6}\.sqlite$/;
const BEFORE_UPGRADE = /^sparks\.sqlite\.format-.*\.bak$/;

const folderIn = (dataDir: string): string => join(dataDir, 'backups');
const stampOf = (utcMs: number): string => dateAndTime(utcMs).join('-');

function filesIn(folder: string, pattern: RegExp): Backup[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => pattern.test(name)) : [];
  return names.toSorted().map((name) => {
    const { mtimeMs, size } = statSync(join(folder, name));
    return { path: join(folder, name), madeMs: Math.round(mtimeMs), sizeBytes: size };
  });
}

/** The oldest first. */
export const dailyBackups = (dataDir: string): Backup[] => filesIn(folderIn(dataDir), DAILY);
export const allBackups = (dataDir: string): Backup[] =>
  [...filesIn(dataDir, BEFORE_UPGRADE), ...dailyBackups(dataDir)].toSorted((a, b) => a.madeMs - b.madeMs);

function copyIfSound(from: string, to: string, part: string): void {
  let database: Database | undefined;
  try {
    database = new Sqlite(from, { readonly: true, fileMustExist: true });
    database.pragma('synchronous = FULL');
    if (database.pragma('quick_check(1)', { simple: true }) !== 'ok') throw new Error('it is damaged');
    if (versionOf(database) > MIGRATIONS.length) throw new Error('a newer Sparks wrote it');
    if (database.prepare(`SELECT 1 FROM sqlite_schema WHERE name = 'practice_qsos'`).get() === undefined)
      throw new Error('it is not a database of Sparks');
    copyWhole(database, to, part);
  } catch (error) {
    throw new InputError(`${from} cannot be copied: ${existsSync(from) ? explain(error) : 'there is no such file'}`);
  } finally {
    database?.close();
  }
}

/** Returns its path. It may run beside the station. A damaged database is not copied, and so pushes no good copy out. */
export function backUp(dataDir: string, nowMs: number): string {
  const [source, folder] = [databasePath(dataDir), folderIn(dataDir)];
  if (!existsSync(source)) throw new InputError(`There is no ${source}`);
  mkdirSync(folder, { recursive: true });
  const { bavail, bsize } = statfsSync(folder);
  if (bavail * bsize < statSync(source).size + SPARE_BYTES)
    throw new InputError(`There is too little room in ${folder}`);
  const path = join(folder, `sparks-${stampOf(nowMs)}.sqlite`);
  copyIfSound(source, path, join(folder, 'unfinished'));
  // Never the new one, whatever the clock says.
  const others = dailyBackups(dataDir).filter((backup) => backup.path !== path);
  for (const old of others.slice(0, Math.max(0, others.length + 1 - KEPT))) rmSync(old.path);
  return path;
}

/** Returns where the database that was in use is kept, if there was one. */
export function restore(dataDir: string, backupPath: string, nowMs: number): string | null {
  const lock = lockDataDir(dataDir);
  const path = databasePath(dataDir);
  const [copy, kept] = [`${path}.restored`, `${path}.replaced-${nowMs}`];
  try {
    copyIfSound(backupPath, copy, `${path}.unfinished`);
    // The journal goes first: left behind, it would be played into the restored database.
    for (const ending of ['-wal', '-shm', '']) if (existsSync(path + ending)) renameSync(path + ending, kept + ending);
    renameSync(copy, path);
    return existsSync(kept) ? kept : null;
  } finally {
    lock.close();
  }
}
