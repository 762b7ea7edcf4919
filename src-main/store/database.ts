// Opening the station's SQLite file: durable writes, and migrations with a backup first.
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import envPaths from 'env-paths';
import { InputError } from '../../src-shared/errors.ts';
import { adviceOn, explain } from './failures.ts';
import { MIGRATIONS } from './migrations.ts';

export type { Database };

export const DEFAULT_DATA_DIR: string = envPaths('sparks', { suffix: '' }).data;

/** Holds the indexes of a log of 200 000 contacts. */
const CACHE_KB = 48_000;

export function databasePath(dataDir: string): string {
  return join(dataDir, 'sparks.sqlite');
}

/** It will hold mail and keys, and so is its owner's alone. */
export const makeDataDir = (dataDir: string): unknown => mkdirSync(dataDir, { recursive: true, mode: 0o700 });

export function versionOf(database: Database): number {
  return Number(database.pragma('user_version', { simple: true }));
}

/** The copy gets its name only once it is whole and on the disk. */
export function copyWhole(database: Database, path: string, part = `${database.name}.unfinished`): void {
  try {
    for (const ending of ['', '-journal']) rmSync(part + ending, { force: true });
    database.prepare('VACUUM INTO ?').run(part);
    renameSync(part, path);
  } finally {
    rmSync(part, { force: true });
  }
}

function migrate(database: Database, migrations: readonly string[]): void {
  const found = versionOf(database);
  if (found > migrations.length) throw new Error(`a newer Sparks wrote it (format ${found}); update this one`);
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = FULL');
  database.pragma(`cache_size = -${CACHE_KB}`);
  for (let version = found; version < migrations.length; version++) {
    // A new database has nothing to lose.
    if (found > 0) copyWhole(database, `${database.name}.format-${version}-${Date.now()}.bak`);
    const upgrade = database.transaction(() => {
      // Another process may have got here first.
      if (versionOf(database) !== version) return;
      database.exec(migrations[version]!);
      database.pragma(`user_version = ${version + 1}`);
    });
    upgrade.immediate();
  }
}

export function openDatabase(dataDir: string, migrations: readonly string[] = MIGRATIONS): Database {
  let database: Database | undefined;
  try {
    makeDataDir(dataDir);
    database = new Sqlite(databasePath(dataDir));
    migrate(database, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw new InputError(`${databasePath(dataDir)} cannot be opened: ${explain(error)}`);
  }
}

/** Two stations on one folder would fight over the radio. The system frees this lock however the process ends. */
export function lockDataDir(dataDir: string): { close(): void } {
  let lock: Database | undefined;
  try {
    makeDataDir(dataDir);
    lock = new Sqlite(join(dataDir, 'station.lock'), { timeout: 0 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock?.close();
    if (lock === undefined || adviceOn(error) !== null)
      throw new InputError(`${dataDir} cannot be used: ${explain(error)}`);
    throw new InputError(`Sparks is already running with ${dataDir}; close it, or give this one another --data-dir`);
  }
}

/** Locked first, so that a second Sparks does not upgrade the database under the one that is running. */
export function ownDatabase(dataDir: string): { database: Database; close(): void } {
  const lock = lockDataDir(dataDir);
  try {
    const database = openDatabase(dataDir);
    return { database, close: () => [database, lock].forEach((each) => each.close()) };
  } catch (error) {
    lock.close();
    throw error;
  }
}

/** In memory. */
export function emptyDatabase(): Database {
  const database = new Sqlite(':memory:');
  for (const migration of MIGRATIONS) database.exec(migration);
  return database;
}
