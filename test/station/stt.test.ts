// STT in whole stations, on simulated time.
import { expect, test, vi } from 'vitest';
import { parsePackets } from '../../src-main/modes/stt/commands/notation.ts';
import { modulate } from '../../src-main/modes/stt/modulator.ts';
import { monotonicMs } from '../../src-main/dsp/monotonic.ts';
import { NOON_MS, ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';

const ON_FM = { ...ON_AIR, rigDriver: 'none', pttPort: '/dev/radio', dialHz: 145_500_000, sttSpeed: 'fast' };
const sttOf = (bench) => bench.station.state.stt;
const messagesOf = async (bench) =>
  (await bench.do('sttRead')).messages
    .map(({ from, to, text, status }) => `${from}>${to} ${text} (${status})`)
    .toReversed();

async function listening(settings) {
  const bench = await openStation(settings);
  await bench.do('sttSwitch', { isOn: true });
  return bench;
}

/** Lets the station hear typed commands. */
async function play(bench, text) {
  const samples = modulate(parsePackets(text, NOON_MS), 'fast', 1);
  bench.card.far = { sounds: [{ samples, startMs: monotonicMs(), fromMs: 0, untilMs: Infinity }] };
  bench.card.farLevel = 0.05;
  await pass(samples.length / 12_000 + 0.5);
}

test("one station's call, position, information and message reach another, and it keys only for them", async () => {
  simulateTime();
  const a = await listening({ ...ON_FM, myCall: 'K1ABC/P', myGrid: 'FN42HN', sttInfo: 'Mobile, 5 W' });
  const b = await listening({ ...ON_FM, myCall: 'W9XYZ' });
  Object.assign(b.card, { far: a.card, farLevel: 1 });
  await a.do('sttAnnounce', { to: 'W9XYZ' });
  await expect(a.do('sttSay', { to: '', text: 'Too soon' })).rejects.toThrow(/until this transmission has ended/);
  await pass(1);
  expect(a.serial.isKeyed).toBe(true);
  await until(() => !a.serial.isKeyed, 5);
  await a.do('sttSay', { to: 'W9XYZ', text: 'QSY 145.550?' });
  expect(await messagesOf(a)).toEqual([]);
  await pass(4);

  expect(sttOf(b).talker).toEqual({ call: 'K1ABC', to: 'W9XYZ', via: null });
  expect((await b.do('sttRead')).stations).toMatchObject([
    { call: 'K1ABC', place: { locator: 'FN42HN' }, info: 'Mobile, 5 W' },
  ]);
  expect([await messagesOf(a), await messagesOf(b)]).toEqual([
    ['K1ABC>W9XYZ QSY 145.550? (sent)'],
    ['K1ABC>W9XYZ QSY 145.550? (heard)'],
  ]);
  await pass(12);
  expect([a.card.sounds.length, b.card.sounds.length, a.serial.isKeyed, sttOf(b).talker]).toEqual([2, 0, false, null]);
});

test.each([
  ['halt', (bench) => bench.do('halt')],
  ['switching off', (bench) => bench.do('sttSwitch', { isOn: false })],
  ['a new dial', (bench) => bench.set({ dialHz: 145_525_000 })],
  ['a lost sound card', (bench) => bench.card.lose('outputProblem')],
  ['a lost screen', (bench) => bench.station.loseScreen()],
  ['a link', (bench) => bench.do('linkMonitor', { isOn: true })],
])('%s unkeys at once, and the message is kept as broken off', async (_, interrupt) => {
  simulateTime();
  const bench = await listening({ ...ON_FM, linkMode: 'pactor1' });
  await bench.do('sttSay', { to: '', text: 'Hello' });
  await pass(1);
  await interrupt(bench);
  await pass(0.1);
  expect([bench.serial.isKeyed, bench.card.isPlaying]).toEqual([false, false]);
  expect(await messagesOf(bench)).toEqual(['K1ABC>null Hello (broken off)']);
});

test('what cannot be sent is refused before anything is keyed', async () => {
  simulateTime();
  const bench = await listening(ON_FM);
  await expect(bench.do('callCq')).rejects.toThrow(/in use on the STT screen/);
  await expect(bench.do('sttSay', { to: '', text: 'aB'.repeat(30) })).rejects.toThrow(/too long/);
  for (const [change, reason] of [
    [{ dialHz: 14_200_000 }, /FM channel/],
    [{ dialHz: 144_003_000 }, /not be inside the amateur bands/],
    [{ ptt: 'vox' }, /VOX/],
    [{ myCall: 'YW18FIFA' }, /at most 6/],
    [{ sttPlace: 'gps' }, /no GPS position/],
  ]) {
    await bench.set({ ...ON_FM, myCall: 'K1ABC' });
    await bench.set(change);
    await pass(0.2);
    await expect(bench.do('sttAnnounce', { to: '' })).rejects.toThrow(reason);
  }
  await bench.do('sttSwitch', { isOn: false });
  await expect(bench.do('sttSay', { to: '', text: 'Hello' })).rejects.toThrow(/switched off/);
  expect([bench.card.sounds, bench.serial.isKeyed]).toEqual([[], false]);
});

test('nothing is heard while STT is off; a repeat is told once; a bare command clears; a full disk loses nothing', async () => {
  simulateTime();
  const bench = await openStation(ON_FM);
  await play(bench, 'QRZ DB0BLN');
  expect(bench.rows('stt_packets')).toEqual([]);
  await bench.do('sttSwitch', { isOn: true });
  await play(bench, 'QRZ DB0BLN; INFO Relais; QTH JO62OM; QTC TO K1ABC: Hi; QTC TO K1ABC: Hi; INFO');
  expect(bench.notices()).toBe('STT message from DB0BLN: Hi');
  expect((await bench.do('sttRead')).stations).toMatchObject([{ info: null, place: { locator: 'JO62OM' } }]);

  bench.station.database.pragma('query_only = ON');
  await play(bench, 'QTC Second');
  expect(bench.station.state.problems).toMatchObject([
    { level: 'alarm', text: expect.stringMatching(/STT.* not saved yet/) },
  ]);
  bench.station.database.pragma('query_only = OFF');
  await pass(1.1);
  expect(await messagesOf(bench)).toEqual(['DB0BLN>K1ABC Hi (heard)', 'DB0BLN>null Second (heard)']);
  expect(bench.station.state.problems).toEqual([]);
});

test('the practice repeater reports its users and telemetry, and answers us; none of it joins the real record', async () => {
  simulateTime();
  const bench = await listening({ sttSpeed: 'fast' });
  await until(() => sttOf(bench).talker?.via === 'Q0RPT', 12);
  expect(sttOf(bench).talker).toMatchObject({ call: 'Q1CAR', to: 'Q2HIL' });
  await until(() => bench.rows('stt_packets').some(({ text }) => text.startsWith('STAT')), 40);
  await bench.do('sttAnnounce', { to: '' });
  await until(() => sttOf(bench).talker?.call === 'K1ABC', 15);
  expect((await messagesOf(bench)).at(-1)).toBe('Q0RPT>K1ABC Welcome, you are readable (heard)');
  const { series } = await bench.do('sttReadings', { call: 'Q0RPT', minutes: 5 });
  expect(series.map(({ name }) => name)).toEqual(['strength', 'threshold', 'analog 1', 'flutter', 'zero offset']);
  expect(Math.max(...series[0].points.map(([, dbm]) => dbm))).toBeCloseTo(-78, -1);
  await bench.set(ON_FM);
  expect(await bench.do('sttRead')).toEqual({ stations: [], messages: [], packets: [] });
});

test('packets and telemetry older than the history are forgotten; stations and messages stay', async () => {
  simulateTime();
  const bench = await listening({ ...ON_FM, historyDays: 1 });
  await play(bench, 'QRZ DB0BLN; TELE 10 2F; QTC Hi');
  vi.setSystemTime(NOON_MS + 2 * 86_400_000);
  await play(bench, 'QRZ DC7GB; TELE 10 30');
  const tables = ['packets', 'readings', 'stations', 'messages'];
  expect(tables.map((table) => bench.rows(`stt_${table}`).length)).toEqual([2, 1, 2, 1]);
});
