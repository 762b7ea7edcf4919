import { DEFAULT_SETTINGS, settingsChangeSchema, type Settings } from '../../src-shared/settings.ts';
import type { Database } from './database.ts';

export function readSetting(name: string, json: string): Partial<Settings> {
  try {
    return settingsChangeSchema.parse({ [name]: JSON.parse(json) });
  } catch {
    return {};
  }
}

/** A value that this version does not understand gives way to its default, and stays stored. */
export function loadSettings(database: Database): Settings {
  const rows = database.prepare<[], { name: string; value: string }>('SELECT name, value FROM settings').all();
  const settings = { ...DEFAULT_SETTINGS };
  for (const { name, value } of rows) Object.assign(settings, readSetting(name, value));
  return settings;
}

export function saveSettings(database: Database, change: Partial<Settings>): void {
  const save = database.prepare('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)');
  database.transaction(() => {
    for (const [name, value] of Object.entries(change)) save.run(name, JSON.stringify(value));
  })();
}
