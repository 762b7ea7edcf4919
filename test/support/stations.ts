// Whole stations on simulated time.
import { onTestFinished, vi } from 'vitest';
import { openController } from '../../src-main/modes/ale/controller-thread.ts';
import { openEar } from '../../src-main/modes/watch/ear.ts';
import { Station } from '../../src-main/station/station.ts';
import { FakeCard, FakeSerial } from './devices.ts';
import { modemsHere } from './links.ts';
import { dataFolder } from './programs.ts';
import { decodeHere } from './signals.ts';

/** The start of an even slot. */
export const NOON_MS = Date.UTC(2026, 0, 1, 12);

export function simulateTime(nowMs = NOON_MS) {
  // Work in slices waits on setImmediate, which is left real.
  vi.useFakeTimers({ now: nowMs, toNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
  onTestFinished(() => vi.useRealTimers());
}

export const pass = (seconds) => vi.advanceTimersByTimeAsync(1000 * seconds);

export async function until(condition, limitSeconds) {
  for (let waited = 0; !condition(); waited += 0.1) {
    if (waited > limitSeconds) throw new Error(`Not within ${limitSeconds} s: ${condition}`);
    await pass(0.1);
  }
}

export const ON_AIR = { inputDevice: 'in', outputDevice: 'out', rigDriver: 'tbus', rigPort: '/dev/radio', ptt: 'rts' };

export async function openStation(settings = {}, options = {}) {
  const folder = dataFolder();
  const serial = new FakeSerial();
  const bench = { serial, card: null, events: [], dataDir: folder.path };
  const station = new Station({
    dataDir: folder.path,
    decode: decodeHere,
    modems: modemsHere,
    ears: { open: openEar, close: async () => {} },
    aleControllers: { open: openController, close: async () => {} },
    seed: 1,
    soundCard: () => (bench.card = new FakeCard()),
    serialPort: serial.open,
    ...options,
  });
  station.on('event', (event) => bench.events.push(event));
  onTestFinished(async () => {
    const closed = station.close();
    if (vi.isFakeTimers()) await pass(2);
    await closed;
    folder[Symbol.dispose]();
  });
  await station.execute({ type: 'changeSettings', settings: { myCall: 'K1ABC', myGrid: 'FN42', ...settings } });
  if (vi.isFakeTimers()) await pass(0.15);
  return Object.assign(bench, {
    station,
    do: (type, fields = {}) => station.execute({ type, ...fields }),
    set: (change) => station.execute({ type: 'changeSettings', settings: change }),
    sent: () => station.activity.lines.filter(({ direction }) => direction === 'tx').map(({ text }) => text),
    notices: () =>
      bench.events
        .filter(({ type }) => type === 'notice')
        .map(({ text }) => text)
        .join('\n'),
    rows: (table) => station.database.prepare(`SELECT * FROM ${table}`).all(),
  });
}

export const heard = (bench, pattern) =>
  bench.station.activity.lines.findLast(({ direction, text }) => direction === 'rx' && pattern.test(text));
export const isLogged = (bench) => bench.events.some(({ type }) => type === 'logged');

/** K1ABC and W9XYZ on one channel, once K1ABC has heard the other's CQ. */
export async function twoStations(mine = {}, theirs = {}) {
  simulateTime();
  const a = await openStation({ ...ON_AIR, ...mine });
  const b = await openStation({
    ...ON_AIR,
    mode: mine.mode ?? 'ft8',
    myCall: 'W9XYZ',
    myGrid: 'EN37',
    txOffsetHz: 900,
    ...theirs,
  });
  [a.card.far, b.card.far] = [b.card, a.card];
  await b.do('callCq');
  await until(() => heard(a, /^CQ .*W9XYZ/), 45);
  return [a, b];
}
