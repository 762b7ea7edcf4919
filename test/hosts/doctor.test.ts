// `sparks doctor`, without a sound card. test/live/link.test.ts has it with one.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { judgeTurnaround } from '../../src-main/cli/checks/audio.ts';
import { checkClock } from '../../src-main/cli/checks/clock.ts';
import { checkDatabase } from '../../src-main/cli/checks/database.ts';
import { checkRadio } from '../../src-main/cli/checks/radio.ts';
import { databasePath, lockDataDir, openDatabase } from '../../src-main/store/database.ts';
import { saveLines } from '../../src-main/store/message-history.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/settings.ts';
import { dataFolder, freePort, lacks, scratchFolder, sparks } from '../support/programs.ts';
import { openPty } from '../support/pty.ts';
import { startRigctld } from '../support/radios.ts';

const said = (findings) => findings.map(({ verdict, text }) => `${verdict}: ${text}`).join('\n');
const radio = async (settings) => said(await checkRadio({ ...DEFAULT_SETTINGS, ...settings }));

test.each([
  [70, null, /^ok: .* 90 ms, by the card's own figures.*either path/],
  [45, 26, /^note: .* 91 ms, measured: enough for PACTOR's long path/],
  [130, 0, /^note: .* 150 ms, measured: enough for PACTOR's long path/],
  [131, null, /^note: .* 151 ms.*too slow/],
])('a round trip of %d ms with a lag of %s is judged', (roundTripMs, lagMs, words) => {
  expect(said([judgeTurnaround(roundTripMs, lagMs)])).toMatch(words);
});

test('a database is never made or changed, and one that is damaged, newer or out of reach is a fault', () => {
  using folder = dataFolder({ myCall: 'K1ABC' });
  const path = databasePath(folder.path);
  const before = readFileSync(path);
  const check = (dataDir = folder.path) => said(checkDatabase(dataDir).findings);
  expect(checkDatabase(folder.path)).toMatchObject({ findings: [{ verdict: 'ok' }], settings: { myCall: 'K1ABC' } });
  expect([check(folder.file('new')), existsSync(folder.file('new'))]).toEqual([expect.stringMatching(/^note/), false]);
  expect([check(`${path}/below`), readFileSync(path).equals(before)]).toEqual([
    expect.stringMatching(/^fault.*not a folder/),
    true,
  ]);
  writeFileSync(path, Buffer.from(before).fill(0x55, before.length - 8192));
  expect(check()).toMatch(/^fault.*cannot be read/);
  // The format's number.
  writeFileSync(path, Buffer.from(before).fill(1, 62, 63));
  expect(check()).toMatch(/^fault: A newer Sparks/);
});

test('the clock is judged by the stations heard off the air in the last day', () => {
  using folder = scratchFolder();
  const slotMs = Date.UTC(2026, 5, 1);
  const line = {
    slotMs,
    direction: 'rx',
    mode: 'ft8',
    dialHz: 14_074_000,
    offsetHz: 900,
    snrDb: 0,
    text: 'CQ K1ABC FN42',
    aPriori: 0,
    isDoubtful: false,
  };
  const hear = (source, dtSeconds, count, laterHours = 1) => {
    const database = openDatabase(folder.path);
    saveLines(
      database,
      Array.from({ length: count }, () => ({ ...line, source, dtSeconds })),
    );
    database.close();
    return said([checkClock(checkDatabase(folder.path).heard, slotMs + 3_600_000 * laterHours)]);
  };
  expect(hear('practice', 2, 20)).toMatch(/^note/);
  expect(hear('air', 0.2, 10)).toMatch(/^ok.*median DT of 0.2 s/);
  expect(hear('air', 1.8, 20)).toMatch(/^fault: The clock seems 1.8 s fast/);
  expect(hear('air', 0, 0, 25)).toMatch(/^note/);
  expect(hear('air', 0, 0, -1)).toMatch(/^fault: It says 2026-05-31 23:00 UTC, but/);
});

describe.skipIf(lacks('socat', 'rigctld', 'rigctl'))('the radio', () => {
  test('has its ports looked for, and is sent nothing', async () => {
    using folder = scratchFolder();
    await using pty = await openPty(folder.file('tty'));
    const tbus = { rigDriver: 'tbus', rigPort: pty.path, ptt: 'rts' };
    expect(await radio(tbus)).toMatch(/^ok: \S+ is there for the radio.*$/);
    expect(await radio({ ...tbus, pttPort: folder.file('gone') })).toMatch(
      /\nfault: There is no serial port \S+ for PTT/,
    );
    expect(await radio({ ptt: 'dtr' })).toMatch(/\nfault: No port has been chosen for PTT/);
    expect(await radio({ ...tbus, rigDriver: 'hamlib', hamlibModel: 1 })).toMatch(/^ok: .*Dummy.\nok/);
    expect(await radio({ ...tbus, rigDriver: 'hamlib', hamlibModel: 999_999 })).toMatch(/^fault: Hamlib has no model/);
    expect(pty.received()).toHaveLength(0);
  });

  test("is asked for its dial through the operator's own rigctld, and is left unkeyed", async () => {
    const rigctld = await startRigctld(await freePort(), ['-P', 'RIG']);
    const settings = { rigDriver: 'hamlib', hamlibAddress: rigctld.address, ptt: 'command' };
    {
      await using running = rigctld;
      expect([await radio(settings), running.ask('t')]).toEqual([
        expect.stringMatching(/^ok: .* is on 145000 kHz/),
        ['0'],
      ]);
    }
    expect(await radio(settings)).toMatch(/^fault: .*cannot be reached/);
  });
});

test('it says what to fix and exits 1, leaves a running station its card, and plays nothing into VOX', () => {
  using folder = dataFolder({ ptt: 'rts', inputDevice: 'in', outputDevice: 'out' });
  const lock = lockDataDir(folder.path);
  const { status, stdout } = sparks(['doctor', '--loopback', '--data-dir', folder.path]);
  lock.close();
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/^fault +radio +No port.*\n +Choose one.*\nnote +audio +Not checked/m),
  ]);
  using vox = dataFolder();
  expect(sparks(['doctor', '--loopback', '--data-dir', vox.path])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/VOX/),
  });
});
