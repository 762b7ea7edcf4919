import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { databasePath, openDatabase } from '../../src-main/store/database.ts';
import { connect } from '../support/client.ts';
import { serve, sparks } from '../support/programs.ts';
import { folderOfRelease, RELEASES } from '../support/releases.ts';

test.each(RELEASES)('every value that %s stored is still there', (version) => {
  using folder = folderOfRelease(version);
  const before = new Sqlite(databasePath(folder.path));
  const queries = before
    .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
    .pluck()
    .all()
    .map((table) => `SELECT ${before.pragma(`table_info(${table})`).map(({ name }) => `"${name}"`)} FROM ${table}`);
  const readAll = (database) => {
    const rows = queries.map((query) => database.prepare(query).all());
    database.close();
    return rows;
  };
  const stored = readAll(before);
  expect(stored.flat().length).toBeGreaterThan(500);
  expect(readAll(openDatabase(folder.path))).toEqual(stored);
});

test('what 0.1.0 stored means what it did', async () => {
  using folder = folderOfRelease('0.1.0');
  expect(sparks(['log', 'export', '--data-dir', folder.path]).stdout).toMatch(
    /JA1ZZZ.*W9XYZ.*<APP_OTHER_FIELD:4>kept/s,
  );
  await using server = await serve(['--data-dir', folder.path]);
  using client = await connect(server.url);
  const subjects = async (name) =>
    (await client.do('mailList', { folder: name, limit: 9 })).mails.map(({ subject }) => subject);
  expect(client.events[0].snapshot.settings).toMatchObject({ myCall: 'K1ABC', shipName: 'Tern', sttSpeed: 'fast' });
  expect(await Promise.all(['inbox', 'outbox', 'sent', 'drafts'].map(subjects))).toEqual([
    expect.arrayContaining(['Your berth', 'Re: Закат at sea']),
    ['Still to go'],
    ['Закат at sea'],
    ['Landfall'],
  ]);
  expect(await client.do('mailSignIn', { name: 'cook', password: 'ship biscuit' })).toHaveProperty('session');
  expect(await client.do('mailCoasts')).toContainEqual(expect.objectContaining({ call: 'XSQ', hasSecret: true }));
  const shown = async (type, fields) => JSON.stringify(await client.do(type, fields));
  expect(await shown('readLink', { id: 1 })).toContain('forecast.txt');
  expect(await shown('watchListBroadcasts', { limit: 9 })).toContain('GALE WARNING');
  expect(await shown('watchListCalls', { limit: 9 })).toContain('999000011');
  expect(await shown('aleRead')).toContain('80 MILES AWAY');
  expect(await shown('sttRead')).toContain('Message received');
});
