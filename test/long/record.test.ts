// Real processes are killed while they log, import and upgrade. test/long/mail-gateway.test.ts does so for the mail.
import { once } from 'node:events';
import { readdirSync, watch, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { importAdif } from '../../src-main/store/adif/importer.ts';
import { databasePath, openDatabase } from '../../src-main/store/database.ts';
import { Logbook } from '../../src-main/store/logbook.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { connect } from '../support/client.ts';
import { inventLog } from '../support/logs.ts';
import { dataFolder, KILLS, LAUNCHER, scratchFolder, serve, sparks, start } from '../support/programs.ts';

const EACH = Math.ceil(KILLS / 3);

function inspect(path, sql) {
  const database = new Sqlite(path);
  const found = {
    health: database.pragma('integrity_check', { simple: true }),
    values: database.prepare(sql).pluck().all(),
  };
  database.close();
  return found;
}

/** At a seeded change to the folder's files, and so in the midst of its work. False if it had ended by then. */
async function killAtWork(folder, args, changes) {
  const child = start(process.execPath, [LAUNCHER, ...args, '--data-dir', folder.path]);
  const watcher = watch(folder.path, () => --changes < 0 && child.kill('SIGKILL'));
  const [, signal] = await child.exited;
  watcher.close();
  return signal === 'SIGKILL';
}

test(
  'every contact and mail that the station has called saved outlives it',
  async () => {
    using folder = dataFolder({ myCall: 'K1ABC' });
    const random = new Random(1);
    const saved = [];
    let count = 0;
    for (let kills = 0; kills < EACH; kills++) {
      await using station = await serve(['--data-dir', folder.path, '--practice']);
      using client = await connect(station.url);
      const fields = { MODE: 'CW', BAND: '20m', QSO_DATE: '20260101', TIME_ON: '1200' };
      const logOne = (name) => client.do('saveQso', { logbook: 'real', fields: { ...fields, CALL: name } });
      async function postOne(name) {
        const { id, fields: blank } = await client.do('mailNewDraft');
        await client.do('mailSaveDraft', { id, fields: { ...blank, to: 'ann@shore.example', subject: name } });
        await client.do('mailSend', { id });
      }
      const keepOn = async (write) => {
        for (let name; ; saved.push(name)) await write((name = `W${count++}A`));
      };
      const before = saved.length;
      void Promise.all([logOne, postOne].map(keepOn));
      await expect.poll(() => saved.length, { interval: 5, timeout: 60_000 }).toBeGreaterThan(before + 5);
      await sleep(random.between(0, 60));
      station.kill('SIGKILL');
      await once(client.socket, 'close');
    }
    const sql = `SELECT call FROM qsos UNION ALL SELECT head ->> 'subject' FROM mails JOIN parcels ON mail_id = mails.id JOIN parcel_contents ON parcel_contents.id = parcels.id`;
    const { health, values } = inspect(databasePath(folder.path), sql);
    expect([health, saved.filter((name) => !values.includes(name)), new Set(values).size]).toEqual([
      'ok',
      [],
      values.length,
    ]);
  },
  60_000 * KILLS,
);

test(
  'an import that is killed keeps the log, and running it again finishes it',
  async () => {
    const random = new Random(2);
    const log = inventLog(3000);
    // Where a kill lands is up to the scheduler, so it goes on until one has cut an import in two.
    for (let kills = 0, partial = 0; kills < EACH || partial === 0;) {
      using folder = dataFolder();
      writeFileSync(folder.file('log.adi'), log);
      const args = ['log', 'import', folder.file('log.adi')];
      for (let tries = 0, before = 0; tries < 3; tries++) {
        kills += Number(await killAtWork(folder, args, random.between(0, 40)));
        const { health, values } = inspect(databasePath(folder.path), 'SELECT id FROM qsos');
        expect([health, values.length >= before]).toEqual(['ok', true]);
        before = values.length;
        partial += Number(before > 0 && before < 3000);
      }
      sparks([...args, '--data-dir', folder.path]);
      expect(inspect(databasePath(folder.path), 'SELECT id FROM qsos').values).toHaveLength(3000);
    }
  },
  60_000 * KILLS,
);

test(
  'an upgrade that is killed leaves the log whole, and no backup that is not',
  async () => {
    const random = new Random(3);
    const log = Buffer.from(inventLog(1000));
    const formats = new Set();
    for (let kills = 0; kills < EACH || formats.size < 2;) {
      using folder = scratchFolder();
      const old = openDatabase(folder.path, MIGRATIONS.slice(0, 1));
      Array.from(importAdif(new Logbook(old, 'real'), 'log', log));
      const calls = old.prepare('SELECT call FROM qsos ORDER BY id').pluck().all();
      old.close();
      kills += Number(await killAtWork(folder, ['log', 'export'], random.between(0, 60)));
      formats.add(inspect(databasePath(folder.path), 'PRAGMA user_version').values[0]);
      openDatabase(folder.path).close();
      for (const name of readdirSync(folder.path).filter((each) => /\.(?:bak|sqlite)$/.test(each)))
        expect(inspect(folder.file(name), 'SELECT call FROM qsos ORDER BY id')).toEqual({
          health: 'ok',
          values: calls,
        });
    }
  },
  60_000 * KILLS,
);
