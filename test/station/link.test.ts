// Links between whole stations, on simulated time.
import { expect, test } from 'vitest';
import { monotonicMs } from '../../src-main/dsp/monotonic.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { LinkLog } from '../../src-main/station/link/link-log.ts';
import { openDatabase } from '../../src-main/store/database.ts';
import { listLinks, readEntries, readFile } from '../../src-main/store/links.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { randomBytes } from '../support/links.ts';
import { scratchFolder } from '../support/programs.ts';
import { ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';

const AT_SEA = { ...ON_AIR, service: 'maritime', linkMode: 'ofdm-short' };
const [SHIP, COAST] = ['235012345', '002320001'];
const linkOf = (bench) => bench.station.state.link;
const entries = (bench) =>
  readEntries(bench.station.database, linkOf(bench).linkId).map(
    ({ direction, text, status }) => `${direction} ${text} ${status}`,
  );

/** On a duplex channel, with the coast station listening. */
async function shipAndCoast(mine = {}) {
  simulateTime();
  const ship = await openStation({ ...AT_SEA, mySelcal: SHIP, dialHz: 8_450_000, txDialHz: 8_310_000, ...mine });
  const coast = await openStation({ ...AT_SEA, mySelcal: COAST, dialHz: 8_310_000, txDialHz: 8_450_000 });
  Object.assign(ship.card, { far: coast.card, farLevel: 0.7 });
  Object.assign(coast.card, { far: ship.card, farLevel: 0.7 });
  await pass(0.5);
  await coast.do('linkListen', { isOn: true });
  return { ship, coast };
}

async function linked(mine) {
  const { ship, coast } = await shipAndCoast(mine);
  await ship.do('linkCall', { to: COAST, isForced: true });
  await until(() => linkOf(ship).phase === 'linked', 10);
  return { ship, coast };
}

test('a ship listens, calls, chats, sends a file and disconnects; both keep it all, and are never keyed together', async () => {
  const { ship, coast } = await shipAndCoast({ linkKeyTailMs: 0 });
  await ship.do('linkCall', { to: COAST });
  await pass(4);
  expect([linkOf(ship).phase, ship.card.sounds]).toEqual(['checking', []]);
  await until(() => linkOf(ship).phase === 'linked', 10);
  await expect(ship.do('callCq')).rejects.toThrow(/in use on the Link screen/);
  const content = Buffer.from(randomBytes(2500, new Random(1)));
  ship.station.linkDesk.conversation.sendFile('noon.bin', content);
  await coast.do('linkSay', { text: 'Fair winds' });

  const seen = { both: 0, unkeyedSound: 0, shipKeyed: 0 };
  for (let step = 0; step < 1500; step++) {
    await pass(0.005);
    const { startMs, samples } = ship.card.sounds.at(-1);
    const isSounding = monotonicMs() > startMs && monotonicMs() < startMs + samples.length / 12 - 1;
    seen.both += Number(
      ship.serial.isKeyed && coast.serial.isKeyed && monotonicMs() < startMs + samples.length / 12 - 10,
    );
    seen.unkeyedSound += Number(isSounding && !ship.serial.isKeyed);
    seen.shipKeyed += Number(ship.serial.isKeyed);
  }
  expect(seen).toEqual({ both: 0, unkeyedSound: 0, shipKeyed: expect.closeTo(1080, -2) });
  expect(linkOf(ship)).toMatchObject({
    bitsPerSecond: expect.closeTo(1684, -2),
    transfers: [{ name: 'noon.bin', secondsLeft: expect.closeTo(7, -1) }],
  });
  expect(coast.station.snapshot().linkQuality).toMatchObject({
    snrDb: expect.closeTo(23, -0.5),
    carriers: { length: 32 },
  });

  await until(() => entries(ship).length === 2, 30);
  await ship.do('linkEnd');
  await until(() => linkOf(coast).phase === 'listening', 30);
  expect([entries(ship), entries(coast).toSorted()]).toEqual([
    ['tx noon.bin done', 'rx Fair winds done'],
    ['rx noon.bin done', 'tx Fair winds done'],
  ]);
  expect(
    readFile(coast.station.database, coast.rows('link_entries').find(({ kind }) => kind === 'file').id).content,
  ).toEqual(content);
  expect(await ship.do('listLinks', { limit: 9 })).toMatchObject([
    { peer: COAST, isCaller: true, txDialHz: 8_310_000, receivedBytes: 12, error: null },
  ]);
  expect([linkOf(ship).phase, ship.serial.isKeyed, ship.station.state.refusal]).toEqual(['off', false, null]);
});

test('a busy channel is not called on until the operator says so', async () => {
  const { ship, coast } = await shipAndCoast();
  await coast.do('tune', { isOn: true });
  await ship.do('linkCall', { to: COAST });
  await pass(6);
  expect([linkOf(ship).phase, linkOf(ship).failure, ship.card.sounds]).toEqual([
    'off',
    { text: 'the channel is busy', wasBusy: true },
    [],
  ]);
  await ship.do('linkCall', { to: COAST, isForced: true });
  await until(() => ship.serial.isKeyed, 1);
});

test.each([
  [{ txDialHz: 8_289_000 }, COAST, /voice distress channel/],
  [{ mySelcal: '' }, COAST, /enter your own SELCAL/],
  [{}, '12345', /nine digits/],
  [{}, SHIP, /your own SELCAL/],
])('a call is refused with %o to %s', async (settings, to, reason) => {
  const { ship } = await shipAndCoast(settings);
  await expect(ship.do('linkCall', { to, isForced: true })).rejects.toThrow(reason);
  await expect(ship.do('linkSay', { text: 'hello' })).rejects.toThrow(/no link/);
  await pass(1);
  expect([linkOf(ship).phase, ship.card.sounds]).toEqual(['off', []]);
});

test.each([
  ['Halt', (ship) => ship.do('halt'), /operator halted/],
  ['a new dial', (ship) => ship.set({ dialHz: 8_460_000 }), /dial/],
  ['a lost sound card', (ship) => ship.card.lose('inputProblem'), /card is lost/],
  ['a modem that dies', (ship) => ship.station.linkDesk.line.handle({ type: 'down', error: 'it died' }), /it died/],
])('%s in mid-burst unkeys for good, and what was not delivered is marked', async (_, act, reason) => {
  const { ship } = await linked();
  await ship.do('linkSay', { text: 'x'.repeat(2000) });
  await until(() => ship.serial.isKeyed, 2);
  await act(ship);
  await pass(0.001);
  expect([ship.serial.isKeyed, ship.card.isPlaying]).toEqual([false, false]);
  const keyings = ship.serial.history.length;
  await pass(4);
  expect([ship.serial.history.length, linkOf(ship).phase, entries(ship)]).toEqual([
    keyings,
    'off',
    [expect.stringMatching(/x failed$/)],
  ]);
  expect(ship.rows('links')[0].error).toMatch(reason);
});

test('Halt between queueing a burst and keying for it leaves the radio unkeyed', async () => {
  const { ship } = await linked();
  await until(() => ship.station.state.sending === null, 2);
  while (ship.station.state.sending === null) await pass(0.002);
  expect(ship.serial.isKeyed).toBe(false);
  const keyings = ship.serial.history.filter(({ rts }) => rts).length;
  await ship.do('halt');
  await pass(3);
  expect(ship.serial.history.filter(({ rts }) => rts)).toHaveLength(keyings);
});

test('a link that carries nothing is ended', async () => {
  const { ship } = await linked({ linkIdleMinutes: 1 });
  await pass(58);
  expect(linkOf(ship).phase).toBe('linked');
  await until(() => linkOf(ship).phase === 'off', 10);
  expect(linkOf(ship).failure).toBeNull();
});

test('text that cannot be stored raises an alarm, and is stored when it can be', async () => {
  const { ship, coast } = await linked();
  coast.station.database.pragma('query_only = true');
  await ship.do('linkSay', { text: 'Mind the rock' });
  await until(() => coast.station.state.problems.some(({ level }) => level === 'alarm'), 6);
  coast.station.database.pragma('query_only = false');
  await pass(1.1);
  expect([entries(coast), coast.station.state.problems]).toEqual([['rx Mind the rock done'], []]);
});

test('the practice coast station calls a listener, answers, and is lost when the channel is made too bad', async () => {
  simulateTime();
  const me = await openStation({ mySelcal: SHIP, linkMode: 'ofdm-short' });
  await me.do('linkListen', { isOn: true });
  await until(() => linkOf(me).phase === 'linked', 20);
  await me.do('linkSay', { text: 'Ahoy' });
  await until(() => /Roger: "Ahoy"/.test(entries(me).join()), 30);
  await me.set({ practiceSnrDb: -15 });
  await until(() => linkOf(me).phase === 'listening', 40);
  expect(me.rows('links')).toMatchObject([
    { source: 'practice', is_caller: 0, error: 'nothing got through for 20 cycles' },
  ]);
});

test('a database of format 1 gains the tables, and a link that a crash left open is closed', () => {
  using folder = scratchFolder();
  const old = openDatabase(folder.path, MIGRATIONS.slice(0, 1));
  old.exec(`INSERT INTO settings VALUES ('myCall', '"K1ABC"')`).close();
  const database = openDatabase(folder.path);
  database.exec(`INSERT INTO links VALUES (1, 'air', 'ofdm', 'X', 1, NULL, 1, 5, NULL, 0, 0, NULL);
    INSERT INTO link_entries VALUES (1, 1, 9, 'tx', 'text', 'hello', 0, 'open', NULL)`);
  new LinkLog(database, () => {}).flush();
  expect([listLinks(database, 9), readEntries(database, 1)]).toMatchObject([
    [{ endMs: 9, error: /stopped/ }],
    [{ status: 'failed' }],
  ]);
  expect(database.prepare('SELECT value FROM settings').pluck().all()).toEqual(['"K1ABC"']);
  database.close();
});
