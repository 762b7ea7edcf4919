// Whole stations: the watch answers in the caller's mode, reads another's broadcast, and hears the practice band.
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { routineCall } from '../../src-main/modes/dsc/practice.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { navtexBits } from '../../src-main/modes/sitor/fec/sender.ts';
import { earThread } from '../../src-main/modes/watch/ear.ts';
import { Station } from '../../src-main/station/station.ts';
import { dialForCentre } from '../../src-shared/watch.ts';
import { falseFinds, findsIn } from '../support/false-finds.ts';
import { NOON_MS, ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';
import { dscSignal, joined, mixed, silence } from '../support/telex.ts';
import { DISTRESS, SEARCH, watching, WATCHING } from '../support/watch.ts';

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

test('a distress alert and a search and rescue message, heard at once, each raise one alarm that outlasts a restart until it is acknowledged', async () => {
  const ship = await watching();
  const alert = dscSignal(DISTRESS, 2300);
  await ship.play(mixed(keyBits(navtexBits(SEARCH), 1000), joined(alert, alert)));
  await ship.do('halt');
  expect([ship.watch().isOn, ship.watch().alarms]).toMatchObject([
    true,
    [
      { kind: 'dsc', text: expect.stringMatching(/DISTRESS ALERT from 235099990: sinking, at 50°12'N 004°35'W/) },
      { kind: 'navtex', text: expect.stringContaining('MAN OVERBOARD') },
    ],
  ]);
  expect(await ship.do('watchListCalls', { limit: 9 })).toMatchObject([
    { copies: 2, dialHz: WATCHING.dialHz, isPractice: false },
  ]);
  await ship.do('watchAcknowledge', { kind: 'navtex', id: 1 });
  await ship.play(keyBits(navtexBits(SEARCH)));
  expect(await ship.do('watchListBroadcasts', { limit: 9 })).toMatchObject([
    { identity: 'PD07', copies: 2, alarm: 'acknowledged' },
  ]);
  await Promise.all([ship.station.close(), pass(2)]);
  const again = new Station({ dataDir: ship.dataDir, isPractice: true });
  expect([
    again.state.watch.alarms.map(({ kind }) => kind),
    again.settings.keepsWatch,
    again.state.link.isAnswering,
    ship.card.sounds,
  ]).toEqual([['dsc'], true, false, []]);
  await Promise.all([again.close(), pass(2)]);
});

test('the scan steps through the T-BUS table, stays for a call, and stops where the operator puts the dial', async () => {
  const dials = [2_185_800, 8_412_800];
  const watchChannels = dials.map((dialHz) => ({ name: '', dialHz, isScanned: true }));
  const ship = await watching({ watchChannels, scansWatch: true, watchDwellSeconds: 5 });
  await until(() => ship.station.settings.dialHz === dials[0], 6);
  await pass(0.5);
  const sent = ship.serial.written.join('');
  expect(sent).toMatch(/c2a0c2852000218580c2852100841280.*c2b100c32400218580$/);
  await ship.play(dscSignal(routineCall('999000011', '235012345', 8_294_000)), dials[0]);
  expect(await ship.do('watchListCalls', { limit: 9 })).toMatchObject([{ dialHz: dials[0], alarm: 'none' }]);
  await until(() => ship.station.settings.dialHz === dials[1], 15);
  await ship.set({ dialHz: 4_207_800 });
  await pass(6);
  expect([ship.station.settings.dialHz, ship.watch().isScanning, ship.watch().isOn]).toEqual([4_207_800, false, true]);
});

test('when its thread dies the watch says so, starts another, and raises the next alarm', async () => {
  const ears = earThread();
  const ship = await watching({}, { ears });
  await pass(1);
  await ears.worker.terminate();
  await pass(3);
  expect([await ship.log(), ship.notices()]).toEqual([
    ['Watch begun', 'Watch interrupted: its thread stopped'],
    expect.stringContaining('It is started again'),
  ]);
  await ship.play(dscSignal(DISTRESS));
  // The thread runs in real time.
  while (ship.watch().alarms.length === 0) await once(ears.worker, 'message');
  expect(ship.watch().alarms).toMatchObject([{ kind: 'dsc', text: expect.stringContaining('sinking') }]);
});

test('ten minutes of noise and of other modes raise no message, call or alarm, and get no answer', () => {
  expect(falseFinds(300)).toEqual({ Noise: [], 'Other modes': [] });
});

test('the same count does find a real call', () => {
  expect(findsIn([['alert', joined(dscSignal(DISTRESS), silence(4))]])).toEqual(['dsc in alert']);
});
