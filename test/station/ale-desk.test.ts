// ALE's use of the radio: the dial, the key, and the other parts of the station.
import { expect, test } from 'vitest';
import { commandSchema } from '../../src-shared/api.ts';
import { ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';

const HOME_HZ = 14_074_000;
const CHANNELS = [7_102_000, 10_145_500, 14_109_000];

const ale = ({ station }) => station.aleDesk.state;
const tunedTo = ({ station }) => station.hardware.radio.rig.tuning?.rxHz;

async function open(settings = {}, options = {}) {
  simulateTime();
  return openStation({ ...ON_AIR, aleChannelsHz: CHANNELS, aleOnlyChannels: true, ...settings }, options);
}

async function scanning(settings, options) {
  const bench = await open(settings, options);
  await bench.do('aleScan', { isOn: true });
  await pass(0.4);
  return bench;
}

test('a scan visits every channel without a write or an event for each, and the dial goes back', async () => {
  const bench = await scanning();
  const changes = () => bench.station.database.prepare('SELECT total_changes()').pluck().get();
  const [before, visited] = [changes(), new Set()];
  bench.events.length = 0;
  await until(() => visited.add(tunedTo(bench)) && CHANNELS.every((hz) => visited.has(hz)), 4);
  expect([changes(), new Set(bench.events.map(({ type }) => type))]).toEqual([before, new Set(['pulse'])]);
  expect(bench.station.state.refusal).toContain('ALE');
  await bench.do('aleScan', { isOn: false });
  await pass(0.3);
  expect([tunedTo(bench), bench.station.settings.dialHz, bench.card.sounds]).toEqual([HOME_HZ, HOME_HZ, []]);
});

test('an operator who moves the dial stops the scan, and keeps that dial', async () => {
  const bench = await scanning();
  await bench.set({ dialHz: 21_074_000 });
  await pass(1);
  expect([ale(bench).phase, tunedTo(bench), bench.notices()]).toEqual([
    'off',
    21_074_000,
    'ALE has stopped: the dial was moved',
  ]);
});

test('Halt unkeys at once, and takes back the leave to answer and to sound', async () => {
  const bench = await open();
  await bench.do('aleAnswer', { isOn: true });
  await bench.do('aleCall', { to: 'BOB' });
  await bench.do('aleSound', { isOn: true });
  await until(() => bench.serial.isKeyed, 4);
  await bench.do('halt');
  await pass(0.01);
  expect([bench.serial.isKeyed, bench.card.isPlaying]).toEqual([false, false]);
  await pass(3);
  expect(ale(bench)).toMatchObject({ phase: 'off', isAnswering: false, isSounding: false });
  expect([bench.card.sounds.length, tunedTo(bench)]).toEqual([1, HOME_HZ]);
  expect(bench.rows('ale_entries')).toMatchObject([{ recipient: 'BOB', status: 'cancelled' }]);
});

test.each([
  [{ keyDownLimitSeconds: 15 }, { amd: 'X'.repeat(90) }, /takes 17 s, and the key-down limit is 15 s/],
  [{ aleTheirChannels: 63 }, {}, /takes 52 s, and the key-down limit is 30 s/],
  [{ service: 'maritime', shipCall: 'DLAL' }, {}, /would not be inside the maritime bands/],
  [{ aleChannelsHz: [] }, {}, /Add a channel/],
  [{ myCall: '' }, {}, /needs your call sign/],
  [{}, { to: 'k1abc' }, /your own/],
  [{}, { to: 'B-B' }, /no ALE address/],
  [{}, { amd: 'Grüße' }, /cannot carry "ü"/],
  [{}, { channelHz: HOME_HZ }, /not in the scan list/],
  [{ keepsWatch: true }, {}, /The watch has the radio/],
])('with %o, a call with %o is refused before it starts', async (settings, call, error) => {
  const bench = await open(settings);
  await expect(bench.do('aleCall', { to: 'BOB', ...call })).rejects.toThrow(error);
  expect([ale(bench).phase, bench.rows('ale_entries')]).toEqual(['off', []]);
});

test('a channel on which nothing may be sent is passed over', async () => {
  const bench = await open({ service: 'maritime', shipCall: 'DLAL', aleChannelsHz: [8_291_000, 8_297_000] });
  await bench.do('aleCall', { to: 'BOB' });
  await until(() => bench.serial.isKeyed, 6);
  expect([tunedTo(bench), bench.notices()]).toEqual([8_297_000, expect.stringContaining('voice distress channel')]);
});

test('the scan keeps FT8, links and STT off the radio, and gives way to the watch', async () => {
  const bench = await scanning({ mySelcal: '211000001' });
  await expect(bench.do('callCq')).rejects.toThrow(/ALE/);
  await expect(bench.do('linkCall', { to: '003660001' })).rejects.toThrow(/ALE has the radio/);
  await expect(bench.do('sttSwitch', { isOn: true })).rejects.toThrow(/ALE/);
  await bench.set({ keepsWatch: true });
  await pass(0.4);
  expect([ale(bench).phase, tunedTo(bench)]).toEqual(['off', HOME_HZ]);
});

test('a scan does not break into an FT8 contact', async () => {
  const bench = await open();
  await bench.do('callCq');
  await expect(bench.do('aleScan', { isOn: true })).rejects.toThrow(/in use/);
});

test('a controller whose thread stops takes the key up with it', async () => {
  let emit;
  const aleControllers = { open: (_, onEvent) => ((emit = onEvent), { hear() {}, command() {} }), async close() {} };
  const bench = await scanning({}, { aleControllers });
  emit({ type: 'tune', channelHz: CHANNELS[0] });
  await pass(0.3);
  emit({ type: 'transmit', channelHz: CHANNELS[0], frame: { to: [] }, words: [1, 2, 3, 4] });
  await until(() => bench.serial.isKeyed, 0.3);
  emit({ type: 'failed', error: 'thread stopped' });
  await pass(0.1);
  expect([bench.serial.isKeyed, bench.notices()]).toEqual([false, 'ALE has stopped: its thread stopped']);
});

test.each([
  [{ aleChannelsHz: [7_102_000, 7_102_000] }, /already/],
  [{ aleChannelsHz: [7102] }, /from 1600/],
  [{ aleAddress: 'K1ABC/P' }, /letters and digits/],
  [{ aleNets: [{ address: 'NET', members: [] }] }, /needs its members/],
])('the setting %o is refused', (settings, error) => {
  expect(commandSchema.safeParse({ type: 'changeSettings', settings }).error.issues[0].message).toMatch(error);
});
