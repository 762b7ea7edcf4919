import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { backUp, dailyBackups } from '../../src-main/store/backups.ts';
import { DailyBackups } from '../../src-main/store/daily-backups.ts';
import { databasePath, lockDataDir, openDatabase } from '../../src-main/store/database.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { inventLog } from '../support/logs.ts';
import { jsonLines, LAUNCHER, scratchFolder, sparks } from '../support/programs.ts';

function withLog() {
  const folder = scratchFolder();
  const run = (...args) => sparks([...args, '--data-dir', folder.path], { timeout: 60_000 });
  writeFileSync(folder.file('log.adi'), inventLog(300));
  run('log', 'import', folder.file('log.adi'));
  return Object.assign(folder, { run, count: () => run('log', 'export').stdout.split('<EOR>').length - 1 });
}

test('a backup is made unasked; a damaged database is named, not copied and not changed; and the backup brings the log back', async () => {
  using folder = withLog();
  const complaints = [];
  const daily = new DailyBackups(folder.path, (text) => complaints.push(text), 0);
  await expect.poll(() => dailyBackups(folder.path).length + complaints.length, { timeout: 60_000 }).toBe(1);
  daily.close();
  const damaged = readFileSync(databasePath(folder.path)).fill(0xa5, 4096);
  writeFileSync(databasePath(folder.path), damaged);
  for (const args of [['serve'], ['log', 'export'], ['backup', 'now']])
    expect(folder.run(...args).stderr).toMatch(/^sparks: .*damaged.*\n$/);
  const backups = jsonLines(folder.run('backup', 'list', '--json').stdout);
  expect([complaints, backups.length, folder.run('backup', 'restore', folder.file('log.adi')).status]).toEqual([
    [],
    1,
    2,
  ]);
  const lock = lockDataDir(folder.path);
  expect(folder.run('backup', 'restore', backups[0].path).stderr).toContain('already running');
  lock.close();
  const kept = /kept as (.*)/.exec(folder.run('backup', 'restore', backups[0].path).stdout)[1];
  expect([folder.count(), readFileSync(kept).equals(damaged)]).toEqual([300, true]);
});

test('the last seven are kept, and the newest even when the clock has gone back', () => {
  using folder = scratchFolder();
  openDatabase(folder.path).close();
  for (const day of [10, 11, 12, 13, 14, 15, 16, 17, 1]) backUp(folder.path, Date.UTC(2026, 0, 0) + day * DAY_MS);
  expect(dailyBackups(folder.path).map(({ path }) => Number(/202601(\d\d)/.exec(path)[1]))).toEqual([
    1, 12, 13, 14, 15, 16, 17,
  ]);
});

test('a second station does not upgrade the database under the first', () => {
  using folder = scratchFolder();
  openDatabase(folder.path, MIGRATIONS.slice(0, 1)).close();
  const lock = lockDataDir(folder.path);
  expect(sparks(['serve', '--data-dir', folder.path], { timeout: 60_000 }).stderr).toContain('already running');
  lock.close();
  expect(readdirSync(folder.path).filter((name) => name.endsWith('.bak'))).toEqual([]);
});

const canMount = spawnSync('unshare', ['--map-root-user', '--mount', 'true']).status === 0;

describe.skipIf(!canMount)('on a small disk of its own', () => {
  /** The script has `sparks`, and the log on that disk. */
  function onDisk(script) {
    using folder = scratchFolder();
    writeFileSync(folder.file('small.adi'), inventLog(20));
    writeFileSync(folder.file('large.adi'), inventLog(9000));
    const preamble = `mkdir d; mount -t tmpfs -o size=2m tmpfs d; sparks() { "$0" "${LAUNCHER}" "$@" --data-dir d; }; sparks log import small.adi >/dev/null`;
    return spawnSync(
      'unshare',
      ['--map-root-user', '--mount', 'bash', '-c', `${preamble}; ${script}`, process.execPath],
      { cwd: folder.path, encoding: 'utf8' },
    );
  }

  test('that is full, an import says so and keeps what it had; with room, it adds the rest', () => {
    const { stdout, stderr } = onDisk(
      'sparks log import large.adi; mount -o remount,size=50m d; sparks log import --json large.adi',
    );
    const { added, duplicates } = JSON.parse(stdout);
    expect([stderr, added + duplicates, duplicates >= 20]).toEqual([
      expect.stringMatching(/^sparks: .*disk is full.*\n$/),
      9000,
      true,
    ]);
  });

  test('that is read-only, the station and an import say so', () => {
    const { stderr } = onDisk('mount -o remount,ro d; sparks serve; sparks log import large.adi');
    expect(stderr).toMatch(/^(sparks: .*may not write in its data folder.*\n){2}$/);
  });
});
