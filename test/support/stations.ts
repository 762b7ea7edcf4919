// Whole stations on simulated time.
import { onTestFinished, vi } from 'vitest';
import { Station } from '../../src-main/station/station.ts';
import { FakeCard, FakeSerial } from './devices.ts';
import { scratchFolder } from './programs.ts';
import { decodeHere } from './signals.ts';

/** The start of an even slot. */
export const NOON_MS = Date.UTC(2026, 0, 1, 12);

export function simulateTime(nowMs = NOON_MS) {
  vi.useFakeTimers({ now: nowMs });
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
  const folder = scratchFolder();
  const serial = new FakeSerial();
  const bench = { serial, card: null, events: [], dataDir: folder.path };
  const station = new Station({
    dataDir: folder.path,
    decode: decodeHere,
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
