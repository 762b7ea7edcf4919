// Whole stations: the watch answers in the caller's mode, reads another's broadcast, and hears the practice band.
import { expect, test } from 'vitest';
import { dialForCentre } from '../../src-shared/watch.ts';
import { NOON_MS, ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';

const AT_SEA = { ...ON_AIR, service: 'maritime', dialHz: 8_310_000 };
const logOf = async (bench) => (await bench.do('watchReadLog', { dayMs: NOON_MS })).map(({ text }) => text);

async function shipAndCoast(coastSettings) {
  simulateTime();
  const ship = await openStation({
    ...AT_SEA,
    mySelcal: '235012345',
    shipCall: 'MABC',
    linkMode: 'ofdm',
    keepsWatch: true,
  });
  const coast = await openStation({ ...AT_SEA, mySelcal: '002320001', shipCall: 'GKA', ...coastSettings });
  Object.assign(ship.card, { far: coast.card, farLevel: 0.5 });
  Object.assign(coast.card, { far: ship.card, farLevel: 0.5 });
  await pass(0.5);
  return { ship, coast };
}

test.each([
  ['ofdm-short', '235012345', 'OFDM'],
  ['pactor3', 'MABC', 'PACTOR'],
  ['sitor-a', '235012345', 'Telex (SITOR A)'],
])('a call in %s is noted but not answered, until that is allowed', async (linkMode, to, title) => {
  const { ship, coast } = await shipAndCoast({ linkMode });
  await coast.do('linkCall', { to, isForced: true });
  await pass(8);
  expect([ship.card.sounds, await logOf(ship)]).toEqual([
    [],
    ['Watch begun', `A station calls us in ${title}, and is not answered`],
  ]);
  await ship.do('linkListen', { isOn: true });
  await until(() => coast.station.state.link.phase === 'linked', 20);
  await coast.do('linkSay', { text: 'GOOD MORNING' });
  await coast.do('linkEnd');
  await until(() => ship.rows('links')[0]?.end_ms > 0, 90);
  expect([ship.rows('links'), ship.rows('link_entries')]).toMatchObject([
    [{ mode: linkMode, error: null }],
    [{ text: 'GOOD MORNING' }],
  ]);
  await pass(1);
  expect([(await logOf(ship)).at(-1), ship.station.state.link.phase, ship.serial.isKeyed]).toEqual([
    expect.stringContaining('link from'),
    'listening',
    false,
  ]);
});

test('on a distress channel a call is never answered', async () => {
  const { ship, coast } = await shipAndCoast({ linkMode: 'sitor-a' });
  await ship.set({ dialHz: dialForCentre(8414.5) });
  await ship.do('linkListen', { isOn: true });
  await coast.do('linkCall', { to: '235012345', isForced: true });
  await pass(10);
  expect([ship.card.sounds, ship.station.state.link.failure.text]).toEqual([
    [],
    expect.stringContaining('DSC distress channel'),
  ]);
});

test('a broadcast to all or to us is read, and one to another station is not', async () => {
  const { ship, coast } = await shipAndCoast({ keepsWatch: true });
  await expect(coast.do('watchBroadcast', { text: 'A'.repeat(300) })).rejects.toThrow('key-down limit');
  await expect(coast.do('watchBroadcast', { text: 'ten €' })).rejects.toThrow('Telex cannot carry €');
  for (const [text, to] of [['traffic list follows'], ['for your eyes', '235012345'], ['not for you', '211000001']]) {
    await until(() => coast.station.state.link.isBusy === false, 40);
    await coast.do('watchBroadcast', { text, to });
    await pass(1);
    await until(() => !coast.serial.isKeyed, 30);
  }
  await pass(25);
  const read = await ship.do('watchListBroadcasts', { limit: 9 });
  expect(read.map(({ text, to }) => [text.trim(), to])).toEqual([
    ['FOR YOUR EYES', '235012345'],
    ['TRAFFIC LIST FOLLOWS', null],
  ]);
});

test('the practice band has NAVTEX and routine DSC, marked as practice, which the scan finds', async () => {
  simulateTime();
  const ship = await openStation({ practice: true, keepsWatch: true, scansWatch: true });
  await until(() => ship.rows('broadcasts').length > 0 && ship.rows('dsc_calls').length > 0, 120);
  const [[message], [call]] = [
    await ship.do('watchListBroadcasts', { limit: 1 }),
    await ship.do('watchListCalls', { limit: 1 }),
  ];
  expect([message, call, ship.station.state.watch.alarms]).toMatchObject([
    { isPractice: true, identity: 'PA11', text: expect.stringContaining('PRACTICE') },
    { isPractice: true, call: { category: 'routine' } },
    [],
  ]);
});
