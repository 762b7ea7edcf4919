// Named sets of settings. The one in use lives in the settings table, and the others wait here.
import { InputError } from '../../src-shared/errors.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/settings.ts';
import type { Database } from './database.ts';
import { readSetting } from './settings-store.ts';

interface Row {
  name: string;
  settings: string | null;
}

/** These belong to the person at the screen and not to a station. */
const SHARED_KEYS = ['theme', 'isNight', 'isGuideDone', 'historyDays'] as const;

export function listProfiles(database: Database): { profile: string; profiles: string[] } {
  const rows = database.prepare<[], Row>('SELECT * FROM profiles ORDER BY name').all();
  return {
    profile: rows.find(({ settings }) => settings === null)?.name ?? '',
    profiles: rows.map(({ name }) => name),
  };
}

/** The settings that the profile would bring; those in use, if it is new or in use. */
export function readProfile(database: Database, name: string, current: Settings): Settings {
  const stored = database.prepare<[string], Row>('SELECT * FROM profiles WHERE name = ?').get(name)?.settings ?? null;
  if (stored === null) return current;
  const settings = { ...DEFAULT_SETTINGS };
  for (const [key, value] of Object.entries<unknown>(JSON.parse(stored)))
    Object.assign(settings, readSetting(key, JSON.stringify(value)));
  return Object.assign(settings, Object.fromEntries(SHARED_KEYS.map((key) => [key, current[key]])));
}

/** Puts the settings that were in use away under their own name. */
export function switchProfile(database: Database, name: string, leaving: Settings): void {
  database.prepare('UPDATE profiles SET settings = ? WHERE settings IS NULL').run(JSON.stringify(leaving));
  database.prepare('INSERT INTO profiles VALUES (?, NULL) ON CONFLICT DO UPDATE SET settings = NULL').run(name);
}

export function deleteProfile(database: Database, name: string): void {
  const { changes } = database.prepare('DELETE FROM profiles WHERE name = ? AND settings IS NOT NULL').run(name);
  if (changes === 0) throw new InputError(`The profile "${name}" is in use, or does not exist`);
}
