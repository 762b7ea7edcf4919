// The settings in use, and the profiles that they can be swapped for.
import type { Settings } from '../../src-shared/settings.ts';
import type { Database } from '../store/database.ts';
import { deleteProfile, listProfiles, readProfile, switchProfile } from '../store/profiles.ts';
import { loadSettings, saveSettings } from '../store/settings-store.ts';

export class SettingsKeeper {
  settings: Settings;
  profiles: { profile: string; profiles: string[] };
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
    this.settings = loadSettings(database);
    this.profiles = listProfiles(database);
  }

  /** If they cannot be stored, nothing changes. */
  save(change: Partial<Settings>): void {
    saveSettings(this.database, change);
    this.hold(change);
  }

  /** Until the station closes. */
  hold(change: Partial<Settings>): void {
    this.settings = { ...this.settings, ...change };
  }

  useProfile(name: string): void {
    const { database } = this;
    const stored = loadSettings(database);
    const settings = readProfile(database, name, stored);
    database.transaction(() => {
      switchProfile(database, name, stored);
      saveSettings(database, settings);
    })();
    this.settings = settings;
    this.profiles = listProfiles(database);
  }

  deleteProfile(name: string): void {
    deleteProfile(this.database, name);
    this.profiles = listProfiles(this.database);
  }
}
