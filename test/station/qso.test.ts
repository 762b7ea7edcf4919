// Whole QSOs through audio and the decoder, on simulated time.
import { expect, test } from 'vitest';
import { FTX_MODES, SLOT_MS } from '../../src-shared/ftx.ts';
import { slotOf } from '../support/signals.ts';
import { heard, isLogged, NOON_MS, openStation, pass, simulateTime, twoStations, until } from '../support/stations.ts';

test.each(FTX_MODES)('two stations work each other in %s, slot after slot, and then fall silent', async (mode) => {
  const [a, b] = await twoStations({ mode });
  await a.do('answer', { lineId: heard(a, /^CQ/).id });
  await pass((10 * SLOT_MS[mode]) / 1000);
  const [[mine], [theirs]] = [a.rows('qsos'), b.rows('qsos')];
  expect(a.sent()).toEqual(['W9XYZ K1ABC FN42', `W9XYZ K1ABC R${mine.report_sent}`, 'W9XYZ K1ABC 73']);
  expect(b.sent()).toEqual(['CQ W9XYZ EN37', `K1ABC W9XYZ ${mine.report_received}`, 'K1ABC W9XYZ RR73']);
  expect(mine).toMatchObject({
    call: 'W9XYZ',
    grid: 'EN37',
    ...(mode === 'ft8' ? { mode: 'FT8' } : { mode: 'MFSK', submode: 'FT4' }),
    band: '20m',
    frequency_hz: 14_074_900,
    my_call: 'K1ABC',
  });
  expect(theirs).toMatchObject({
    call: 'K1ABC',
    grid: 'FN42',
    report_sent: mine.report_received,
    report_received: mine.report_sent,
  });
  expect(
    a.rows('messages').map(({ direction, slot_ms }) => `${direction}${(slot_ms - NOON_MS) / SLOT_MS[mode]}`),
  ).toEqual(['rx0', 'tx1', 'rx2', 'tx3', 'rx4', 'tx5']);
  expect(a.rows('practice_qsos')).toEqual([]);
});

test('a compound call completes a QSO through its hashes', async () => {
  const [a, b] = await twoStations({ mode: 'ft4', myCall: 'PJ4/K1ABC' });
  await a.do('answer', { lineId: heard(a, /^CQ/).id });
  await until(() => isLogged(a) && isLogged(b), 45);
  expect([a.rows('qsos')[0].call, b.rows('qsos')[0].call]).toEqual(['W9XYZ', 'PJ4/K1ABC']);
});

test('an answer given two seconds into the slot still goes out in it, and is decoded', async () => {
  const [a, b] = await twoStations();
  await pass((NOON_MS + 17_000 - Date.now()) / 1000);
  await a.do('answer', { lineId: heard(a, /^CQ/).id });
  await pass(13);
  expect(heard(b, /^W9XYZ K1ABC/)).toMatchObject({ slotMs: NOON_MS + 15_000, dtSeconds: expect.closeTo(0, 1) });
});

test.each([{ mode: 'ft4' }, { dialHz: 7_074_000 }])(
  'a line from before %o cannot start a transmission',
  async (change) => {
    const [a] = await twoStations();
    await a.set(change);
    await pass(0.2);
    await expect(a.do('answer', { lineId: heard(a, /^CQ/).id })).rejects.toThrow(/cannot be answered/);
  },
);

test('nor can a line from a file, or one of our own', async () => {
  const [a, b] = await twoStations();
  await a.station.desk.openRecording('x.wav', slotOf('ft8', [{ text: 'CQ G4ABC IO91', hz: 700, snr: 0 }]));
  await expect(a.do('answer', { lineId: heard(a, /G4ABC/).id })).rejects.toThrow(/from a recording/);
  await expect(b.do('answer', { lineId: b.station.activity.lines[0].id })).rejects.toThrow(/your own/);
});

test('a contact that cannot be stored is not called logged, raises an alarm, and is stored when it can be', async () => {
  const [a] = await twoStations({ mode: 'ft4' });
  a.station.database.pragma('query_only = ON');
  await a.do('answer', { lineId: heard(a, /^CQ/).id });
  await until(
    () => a.station.state.problems.some(({ level, text }) => level === 'alarm' && /Not logged yet.*W9XYZ/.test(text)),
    45,
  );
  expect(isLogged(a)).toBe(false);
  a.station.database.pragma('query_only = OFF');
  await pass(1.1);
  expect([isLogged(a), a.rows('qsos').length, a.station.state.problems]).toEqual([true, 1, []]);
});

test('a clock that is off is pointed out, and a correction mends it', async () => {
  simulateTime();
  const signals = ['G4ABC', 'F5ABC', 'DL2ABC', 'PA3ABC', 'ON4ABC'].map((call, index) => ({
    text: `CQ ${call}`,
    hz: 500 + 300 * index,
    snr: 0,
    dt: 1.6,
  }));
  const bench = await openStation({}, { recording: slotOf('ft8', signals) });
  await pass(31);
  expect(bench.station.state.problems).toEqual([
    { level: 'warning', text: expect.stringMatching(/1.6 s fast/), remedy: 'correctClock' },
  ]);
  await bench.do('correctClock');
  expect([bench.station.clock.nowMs() - Date.now(), bench.station.state.problems]).toEqual([
    expect.closeTo(-1600, 0),
    [],
  ]);
});

test('signals that never decode bring a hint about the clock', async () => {
  simulateTime();
  const bench = await openStation(
    {},
    {
      recording: slotOf(
        'ft8',
        [800, 1200, 1700].map((hz) => ({ text: 'CQ G4ABC', hz, snr: 10 })),
      ).toReversed(),
    },
  );
  await pass(80);
  expect(bench.station.state.problems[0].text).toMatch(/signals, but nothing decodes/);
});

test.each(FTX_MODES)(
  'the practice band in %s is busy, answers a call and a CQ, and keeps its own log',
  async (mode) => {
    simulateTime();
    const bench = await openStation({ mode }, { seed: 5 });
    const slotSeconds = SLOT_MS[mode] / 1000;
    await pass(2 * slotSeconds);
    const { lines } = bench.station.activity;
    expect(lines.length).toBeGreaterThan(15);
    const [loudest] = lines.filter(({ text }) => text.startsWith('CQ')).toSorted((a, b) => b.snrDb - a.snrDb);
    await bench.do('answer', { lineId: loudest.id });
    await until(() => isLogged(bench), 12 * slotSeconds);
    await pass(2 * slotSeconds);
    await bench.do('callCq');
    await until(() => bench.rows('practice_qsos').length === 2, 16 * slotSeconds);
    expect([bench.rows('practice_qsos')[0].call, bench.rows('qsos')]).toEqual([loudest.exchanges[0].from, []]);
  },
);
