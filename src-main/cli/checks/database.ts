// Looks at the station's database, and never creates or upgrades it.
import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { messageOf } from '../../../src-shared/errors.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/settings.ts';
import { databasePath } from '../../store/database.ts';
import { MIGRATIONS } from '../../store/migrations.ts';
import { loadSettings } from '../../store/settings-store.ts';
import { fault, note, ok, type Finding } from './finding.ts';

export interface Heard {
  slotMs: number;
  dtSeconds: number;
}

export interface Stored {
  findings: Finding[];
  /** Null if they cannot be read. */
  settings: Settings | null;
  /** The last messages off the air, the oldest first. */
  heard: Heard[];
}

const LEAST_FREE_MB = 100;
const LAST_HEARD = `SELECT slot_ms AS slotMs, dt_seconds AS dtSeconds
  FROM (SELECT * FROM messages ORDER BY id DESC LIMIT 1000) WHERE direction = 'rx' AND source = 'air' ORDER BY id`;

const nearestExisting = (path: string): string => (existsSync(path) ? path : nearestExisting(dirname(path)));

function checkFolder(dataDir: string): Finding[] {
  const folder = nearestExisting(resolve(dataDir));
  if (!statSync(folder).isDirectory()) return [fault(`${folder} is not a folder.`, 'Give another --data-dir.')];
  try {
    for (const path of [folder, databasePath(dataDir)].filter((each) => existsSync(each)))
      accessSync(path, constants.W_OK);
  } catch {
    return [fault(`Sparks may not write in ${folder}.`, 'Change its permissions, or give another --data-dir.')];
  }
  const { bavail, bsize } = statfsSync(folder);
  const freeMb = Math.floor((bavail * bsize) / 1e6);
  return freeMb < LEAST_FREE_MB ? [fault(`Only ${freeMb} MB are free in ${folder}.`, 'Make room on that disk.')] : [];
}

function read(path: string): Stored {
  const database = new Sqlite(path, { readonly: true });
  try {
    const format = Number(database.pragma('user_version', { simple: true }));
    if (format > MIGRATIONS.length)
      return { findings: [fault(`A newer Sparks wrote ${path}.`, 'Update this one.')], settings: null, heard: [] };
    const result = String(database.pragma('quick_check(1)', { simple: true }));
    if (result !== 'ok') throw new Error(result.split('\n').at(-1));
    const isCurrent = format === MIGRATIONS.length;
    return {
      findings: [ok(`${path} is sound${isCurrent ? '' : ', and will be backed up and upgraded at the next start'}.`)],
      settings: format === 0 ? DEFAULT_SETTINGS : loadSettings(database),
      heard: isCurrent ? database.prepare<[], Heard>(LAST_HEARD).all() : [],
    };
  } finally {
    database.close();
  }
}

export function checkDatabase(dataDir: string): Stored {
  const path = databasePath(dataDir);
  const faults = checkFolder(dataDir);
  if (!existsSync(path)) {
    const findings = faults.length > 0 ? faults : [note(`There is no ${path} yet; the first start makes it.`)];
    return { findings, settings: DEFAULT_SETTINGS, heard: [] };
  }
  try {
    const stored = read(path);
    return { ...stored, findings: [...stored.findings, ...faults] };
  } catch (error) {
    const fix = 'Restore a backup with "sparks backup", or rescue a copy with the .recover command of sqlite3.';
    return {
      findings: [fault(`${path} cannot be read: ${messageOf(error)}.`, fix), ...faults],
      settings: null,
      heard: [],
    };
  }
}
