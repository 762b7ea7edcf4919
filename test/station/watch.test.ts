// The standing watch of a whole station, on simulated time.
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { senseSignals } from '../../src-main/modes/watch/signal-sense.ts';
import { emptyDatabase } from '../../src-main/store/database.ts';
import { WatchStore } from '../../src-main/store/watch.ts';
import { Visit } from '../../src-main/station/watch/visit.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { NOON_MS, pass } from '../support/stations.ts';
import { dscSignal, onAir, RATE_HZ } from '../support/telex.ts';
import { DISTRESS, watching } from '../support/watch.ts';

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

function inbox() {
  const store = new WatchStore(emptyDatabase());
  const hear = (text, { to = null, source = 'air' } = {}) =>
    store.keepBroadcast({ text, to, snrDb: 5 }, { source, dialHz: 516_300, utcMs: NOON_MS }, () => false);
  return { store, hear };
}

const FORECAST = 'FORECAST FOR THE OUTER BANK AND THE EASTERN APPROACHES: WEST 4, SHOWERS, GOOD';

test('a broadcast with no identity is not taken for an earlier one that is nearly the same, or was for others', () => {
  const { store, hear } = inbox();
  const texts = [FORECAST, FORECAST.replace('4', '9')];
  for (const text of texts) hear(text);
  hear(FORECAST, { to: '235012345' });
  expect(store.broadcasts(false, 9).map(({ text }) => text)).toEqual([FORECAST, texts[1], FORECAST]);
});

test('a message is unread again when a repeat adds to it, and only then', () => {
  const { store, hear } = inbox();
  const whole = `ZCZC PE01\n${FORECAST}\nNNNN`;
  const states = [whole.slice(0, 60), whole.slice(0, 60), whole].map((text) => {
    store.markRead(1);
    hear(text);
    return store.broadcasts(false, 9).map(({ isRead }) => isRead);
  });
  expect(states).toEqual([[false], [true], [false]]);
});

test('what a recording holds is practice, and stays out of the real inbox and radio log', () => {
  const { store, hear } = inbox();
  hear(FORECAST, { source: 'file' });
  expect([store.broadcasts(false, 9), store.log(false, NOON_MS), store.broadcasts(true, 9)]).toMatchObject([
    [],
    [],
    [{ isPractice: true }],
  ]);
});

test('signals that come and go hold a scan for seconds, and one that is read for ten minutes at most', () => {
  const leaves = ['linger', 'stay'].map((hold) => {
    const visit = new Visit(516_300, 0, 6);
    for (let nowMs = 0; nowMs < Math.min(visit.leaveMs, 1e6); nowMs += 500) visit[hold](nowMs);
    return visit.leaveMs;
  });
  expect(leaves).toEqual([13_000, 600_000]);
});

test('the dots of a weak DSC call are sensed within a second, and noise is not', () => {
  const random = new Random(1);
  const weak = onAir(dscSignal(DISTRESS), -6).subarray(0, 3 * RATE_HZ);
  const sensed = [new Float32Array(60 * RATE_HZ).map(() => random.gaussian()), weak].map((samples) => {
    let isSensed = false;
    senseSignals(() => (isSensed = true))(samples);
    return isSensed;
  });
  expect(sensed).toEqual([false, true]);
});
