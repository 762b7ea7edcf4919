// The standing watch of a whole station, on simulated time.
import { expect, test } from 'vitest';
import { monotonicMs } from '../../src-main/dsp/monotonic.ts';
import { routineCall } from '../../src-main/modes/dsc/practice.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { navtexBits } from '../../src-main/modes/sitor/fec/sender.ts';
import { WatchStore } from '../../src-main/store/watch.ts';
import { emptyDatabase } from '../../src-main/store/database.ts';
import { Station } from '../../src-main/station/station.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { NOON_MS, ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';
import { dscSignal, joined, mixed } from '../support/telex.ts';

const WATCHING = {
  ...ON_AIR,
  service: 'maritime',
  mySelcal: '235012345',
  shipCall: 'MABC',
  dialHz: 8_412_800,
  keepsWatch: true,
};
/** From 235099990, sinking at 50°12'N 004°35'W at 12:00. */
const DISTRESS = [112, 23, 50, 99, 99, 0, 105, 15, 1, 20, 4, 35, 12, 0, 109, 127];
const SEARCH = 'ZCZC PD07\nMAN OVERBOARD NEAR 50-12N 004-35W\nNNNN';

async function watching(settings = {}) {
  simulateTime();
  const ship = await openStation({ ...WATCHING, ...settings });
  ship.card.farLevel = 0.1;
  return Object.assign(ship, {
    watch: () => ship.station.state.watch,
    log: async () => (await ship.do('watchReadLog', { dayMs: NOON_MS })).map(({ text }) => text),
    /** With a dial, it is heard only there. */
    play(samples, dialHz) {
      const far = { sounds: [{ samples, startMs: monotonicMs(), fromMs: 0, untilMs: Infinity }] };
      const isTuned = () => dialHz === undefined || ship.station.settings.dialHz === dialHz;
      Object.defineProperty(ship.card, 'far', { get: () => (isTuned() ? far : null), configurable: true });
      return pass(samples.length / 12_000 + 4);
    },
  });
}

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

test('an alarm is raised even when nothing can be stored, and the call is stored when it can be', async () => {
  const ship = await watching();
  ship.station.database.pragma('query_only = ON');
  await ship.play(dscSignal(DISTRESS));
  expect([ship.watch().alarms.length, ship.station.state.problems[0].text]).toEqual([
    1,
    expect.stringContaining('not saved yet'),
  ]);
  ship.station.database.pragma('query_only = OFF');
  await pass(1.5);
  expect([ship.watch().alarms, ship.station.state.problems]).toMatchObject([[{ id: 1 }], []]);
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

test('the inbox merges repeats into the best copy, for 72 hours, but not those numbered 00', () => {
  const store = new WatchStore(emptyDatabase());
  const hear = (text, days = 0) =>
    store.keepBroadcast(
      { text, to: null, snrDb: 5 },
      { source: 'air', dialHz: 516_300, utcMs: NOON_MS + days * DAY_MS },
      () => false,
    );
  const body = 'LIGHT BUOY NUMBER FOUR IN THE EASTERN APPROACHES IS UNLIT AND OFF ITS STATION';
  const whole = `ZCZC PA11\n${body}\nNNNN`;
  hear(`${body.slice(12).replace('UNLIT', 'U***T')}\nNNNN`);
  hear(whole.replace('EASTERN', 'EA**ERN'));
  hear(whole.replace('PA11', 'QA11'));
  for (const text of [whole, whole.replace('11', '00'), whole.replace('11', '00')]) hear(text, 4);
  expect(store.broadcasts(false, 9).toReversed()).toMatchObject([
    { identity: 'PA11', text: whole, copies: 2 },
    ...['QA11', 'PA11', 'PA00', 'PA00'].map((identity) => ({ identity, copies: 1 })),
  ]);
});

test('filters hide stations and subjects, but not the subjects that may not be rejected', async () => {
  const ship = await watching({ navtexRejectedStations: 'Q', navtexRejectedSubjects: 'ABDEL' });
  for (const id of ['PA01', 'PD02', 'PE03', 'QA04', 'QE00'])
    ship.station.watchDesk.log.keepBroadcast(
      { text: `ZCZC ${id}\nTEXT\nNNNN`, to: null, snrDb: 0 },
      { source: 'air', dialHz: 516_300 },
    );
  const listed = async (isUnfiltered) =>
    (await ship.do('watchListBroadcasts', { limit: 9, isUnfiltered })).map(({ identity }) => identity);
  expect([await listed(false), (await listed(true)).length]).toEqual([['QE00', 'PD02', 'PA01'], 5]);
});
