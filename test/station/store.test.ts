import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { databasePath, lockDataDir, openDatabase } from '../../src-main/store/database.ts';
import { Logbook } from '../../src-main/store/logbook.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { loadSettings, saveSettings } from '../../src-main/store/settings-store.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/settings.ts';
import { scratchFolder, sparks } from '../support/programs.ts';

const QSO = {
  call: 'W9XYZ',
  grid: 'EN37',
  mode: 'MFSK',
  submode: 'FT4',
  band: '20m',
  frequencyHz: 14_081_500,
  startMs: Date.UTC(2026, 0, 1, 23, 59, 45),
  endMs: Date.UTC(2026, 0, 2, 0, 0, 15),
  reportSent: '-07',
  reportReceived: '+04',
  myCall: 'K1ABC',
  myGrid: '',
  extra: { NAME: 'Jorgé' },
};

test('writes are durable', () => {
  using folder = scratchFolder();
  const database = openDatabase(folder.path);
  expect(['journal_mode', 'synchronous'].map((name) => database.pragma(name, { simple: true }))).toEqual(['wal', 2]);
  database.close();
});

test('sparks log export writes ADIF, without the practice contacts', () => {
  using folder = scratchFolder();
  const database = openDatabase(folder.path);
  new Logbook(database, 'real').add(QSO);
  new Logbook(database, 'practice').add({ ...QSO, call: 'G4ABC' });
  const [header, records] = sparks(['log', 'export', '--data-dir', folder.path]).stdout.split('<EOH>\n');
  database.close();
  expect(header).toMatch(/^[^<].*<ADIF_VER:5>3.1.6 /s);
  expect(records).toBe(
    '<CALL:5>W9XYZ <GRIDSQUARE:4>EN37 <MODE:4>MFSK <SUBMODE:3>FT4 <RST_SENT:3>-07 <RST_RCVD:3>+04 <QSO_DATE:8>20260101 ' +
      '<TIME_ON:6>235945 <QSO_DATE_OFF:8>20260102 <TIME_OFF:6>000015 <BAND:3>20m <FREQ:9>14.081500 ' +
      '<STATION_CALLSIGN:5>K1ABC <NAME:6>Jorgé <EOR>\n',
  );
});

test('settings come back, and one that is not understood gives way to its default', () => {
  using folder = scratchFolder();
  const database = openDatabase(folder.path);
  saveSettings(database, { myCall: 'K1ABC', txDialHz: null, mode: 'q65', fromTheFuture: 1 });
  expect(loadSettings(database)).toEqual({ ...DEFAULT_SETTINGS, myCall: 'K1ABC' });
  database.close();
});

test('a migration is preceded by a backup, and one that fails changes nothing', () => {
  using folder = scratchFolder();
  const first = openDatabase(folder.path);
  new Logbook(first, 'real').add(QSO);
  first.close();
  expect(readdirSync(folder.path)).toEqual(['sparks.sqlite']);
  expect(() => openDatabase(folder.path, [...MIGRATIONS, 'DELETE FROM qsos; NOT SQL'])).toThrow(/cannot be opened/);
  const backup = readdirSync(folder.path).find((name) => name.endsWith('.bak'));
  for (const database of [new Sqlite(folder.file(backup)), openDatabase(folder.path)]) {
    expect([...new Logbook(database, 'real').oldestFirst()]).toEqual([{ ...QSO, id: 1 }]);
    database.close();
  }
});

test('a newer or damaged database is named and left alone', () => {
  using folder = scratchFolder();
  openDatabase(folder.path, [...MIGRATIONS, 'CREATE TABLE later (x)']).close();
  expect(() => openDatabase(folder.path)).toThrow(/newer Sparks/);
  writeFileSync(databasePath(folder.path), 'not a database, but somebody wants it');
  expect(() => openDatabase(folder.path)).toThrow(/sparks.sqlite cannot be opened/);
  expect(readFileSync(databasePath(folder.path), 'utf8')).toMatch(/somebody wants it/);
});

test('a second station on the same folder is refused until the first has gone', () => {
  using folder = scratchFolder();
  const lock = lockDataDir(folder.path);
  expect(sparks(['serve', '--data-dir', folder.path], { timeout: 20_000 })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/already running/),
  });
  lock.close();
  lockDataDir(folder.path).close();
});
