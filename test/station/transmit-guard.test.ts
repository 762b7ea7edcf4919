// The key: what is refused, and every way out of a transmission. These run the whole station, down to the serial binding.
import { EventEmitter } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { monotonicMs } from '../../src-main/dsp/monotonic.ts';
import { noRadio } from '../../src-main/rig/radio.ts';
import { Vox } from '../../src-main/rig/rig.ts';
import { KeyLine } from '../../src-main/station/key-line.ts';
import { TransmitGuard } from '../../src-main/station/transmit-guard.ts';
import { frequencyRefusal } from '../../src-main/station/transmit-rules.ts';
import { NOON_MS, ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';

async function transmitting(settings = {}, options = {}) {
  simulateTime();
  const bench = await openStation({ ...ON_AIR, ...settings }, options);
  await bench.do('callCq');
  await until(() => bench.card.isPlaying && bench.serial.isKeyed, 1);
  await pass(1);
  return bench;
}

const hasKeyed = ({ history }) => history.some(({ rts, dtr }) => rts !== dtr);

describe('where a signal may be', () => {
  test.each([
    ['amateur', 14_075_500, null],
    ['amateur', 14_349_980, /not be inside the amateur bands/],
    ['amateur', 8_301_500, /not be inside the amateur bands/],
    ['maritime', 8_301_500, null],
    ['maritime', 14_075_500, /not be inside the maritime bands/],
    ['maritime', 8_290_960, /voice distress channel 8291–8294/],
    ['maritime', 8_290_940, null],
    ['maritime', 8_414_700, /DSC distress/],
    ['maritime', 4_177_500, /telex distress/],
    ['maritime', 4_177_900, null],
    ['maritime', 4_210_000, /safety broadcast/],
    ['amateur', 2_183_000, /distress and calling/],
    ['amateur', 5_681_000, /search and rescue/],
  ])('%s, 50 Hz wide from %d Hz', (service, lowHz, reason) => {
    expect(frequencyRefusal(service, lowHz, lowHz + 50) ?? 'allowed').toMatch(reason ?? /^allowed$/);
  });

  test('the occupied band of the transmitter counts, not the dial or the receiver', async () => {
    simulateTime();
    const bench = await openStation({ ...ON_AIR, service: 'maritime', dialHz: 8_413_000, txOffsetHz: 1500 });
    await expect(bench.do('tune', { isOn: true })).rejects.toThrow(/DSC distress/);
    await expect(bench.do('callCq')).rejects.toThrow(/DSC distress/);
    await bench.set({ dialHz: 8_700_000, txDialHz: 8_290_000 });
    await pass(0.1);
    await expect(bench.do('testPtt')).rejects.toThrow(/voice distress/);
    await pass(30);
    expect(hasKeyed(bench.serial)).toBe(false);
  });
});

describe('before keying', () => {
  test('starting lowers both lines, tunes both units, and transmits nothing', async () => {
    simulateTime();
    const { serial, card, station } = await openStation({ ...ON_AIR, service: 'maritime', dialHz: 8_176_500 });
    await pass(31);
    expect(serial.options).toMatchObject({ baudRate: 2400, parity: 'odd', rtscts: false, hupcl: true });
    expect(serial.history).toEqual([
      { rts: true, dtr: true },
      { rts: false, dtr: false },
    ]);
    expect([serial.written, card.sounds, station.state.confirmation]).toEqual([
      ['c22400817650c32400817650'],
      [],
      'sent',
    ]);
  });

  test('after a change of band nothing is sent until the bytes have drained', async () => {
    simulateTime();
    const bench = await openStation(ON_AIR);
    await bench.set({ dialHz: 7_074_000 });
    await expect(bench.do('tune', { isOn: true })).rejects.toThrow(/not confirmed/);
    await pass(0.1);
    await bench.do('tune', { isOn: true });
    expect(bench.serial.written.at(-1)).toBe('c22400707400c32400707400');
  });

  test('a dial that T-BUS cannot express is refused and not stored', async () => {
    simulateTime();
    const bench = await openStation(ON_AIR);
    await expect(bench.set({ dialHz: 7_074_005 })).rejects.toThrow(/steps of 10 Hz/);
    expect(bench.station.settings.dialHz).toBe(14_074_000);
  });

  test('a watchdog that runs out just as a slot starts keys nothing', async () => {
    simulateTime();
    const bench = await openStation({ ...ON_AIR, watchdogMinutes: 1 });
    await bench.do('callCq');
    await pass(59);
    bench.serial.history.length = 0;
    await pass(40);
    expect([bench.sent().length, bench.serial.history]).toEqual([2, []]);
    expect(bench.notices()).toMatch(/watchdog/);
  });

  test.each(['rts', 'dtr'])('PTT by %s raises that line alone, and the test is silent', async (ptt) => {
    simulateTime();
    const bench = await openStation({ ...ON_AIR, ptt });
    await bench.do('testPtt');
    await pass(0.5);
    expect(bench.serial.lines).toEqual({ rts: ptt === 'rts', dtr: ptt === 'dtr' });
    await pass(1);
    expect([bench.serial.isKeyed, bench.card.sounds[0].samples.some(Boolean)]).toEqual([false, false]);
  });

  test('the practice band opens no port, whatever radio is set', async () => {
    simulateTime();
    const bench = await openStation({ ...ON_AIR, practice: true });
    await bench.do('tune', { isOn: true });
    await pass(1);
    expect([bench.station.state.sending.kind, bench.serial.options, bench.card]).toEqual(['tune', null, null]);
  });

  test('the drive reaches full scale and governs Tune', async () => {
    simulateTime();
    const bench = await openStation({ ...ON_AIR, driveDb: 0 });
    await bench.do('tune', { isOn: true });
    await pass(0.5);
    expect(bench.card.gain * Math.max(...bench.card.sounds[0].samples.subarray(0, 2000))).toBeCloseTo(1, 3);
    await bench.set({ driveDb: -20 });
    expect([bench.card.gain, bench.card.isPlaying]).toEqual([0.1, true]);
  });
});

describe('every way out unkeys, and stays off', () => {
  test.each(
    Object.entries({
      Halt: (bench) => bench.do('halt'),
      'a change of band': (bench) => bench.set({ dialHz: 7_074_000 }),
      'a change of mode': (bench) => bench.set({ mode: 'ft4' }),
      'a change of service': (bench) => bench.set({ service: 'maritime' }),
      'a change of sound card': (bench) => bench.set({ outputDevice: 'other' }),
      'a change of PTT line': (bench) => bench.set({ ptt: 'dtr' }),
      'going to the practice band': (bench) => bench.set({ practice: true }),
      'a lost input': (bench) => bench.card.lose('inputProblem'),
      'a lost output': (bench) => bench.card.lose('outputProblem'),
      'a pulled serial port': (bench) => bench.serial.unplug(),
      'closing the station': (bench) => bench.station.close(),
    }),
  )('%s', async (_name, wayOut) => {
    const bench = await transmitting();
    const { card, serial } = bench;
    await wayOut(bench);
    await pass(0.05);
    expect([serial.isKeyed, card.isPlaying]).toEqual([false, false]);
    serial.history.length = 0;
    serial.isPlugged = true;
    await pass(45);
    expect([hasKeyed(serial), card.sounds.length]).toEqual([false, 1]);
  });

  test('the end of the message, with the audio at 0.5 s and the key around it', async () => {
    const { card, serial, station } = await transmitting();
    expect(station.clock.toUtcMs(card.sounds[0].startMs) - NOON_MS).toBeCloseTo(500, 0);
    await until(() => !serial.isKeyed, 13);
    expect(Date.now() - NOON_MS).toBeGreaterThan(13_140);
    expect(Date.now() - NOON_MS).toBeLessThan(13_400);
  });

  test('a decoder that dies', async () => {
    const bench = await transmitting({}, { decode: () => Promise.reject(new Error('The decoder thread stopped')) });
    await pass(10.8);
    expect([bench.serial.isKeyed, bench.station.state.qso.isEnabled]).toEqual([false, false]);
    expect(bench.notices()).toMatch(/decoder thread stopped/);
  });

  test('the key-down limit, however the transmission is prolonged', async () => {
    simulateTime();
    const bench = await openStation({ ...ON_AIR, keyDownLimitSeconds: 15 });
    await bench.do('tune', { isOn: true });
    await pass(10);
    const { guard } = bench.station.hardware;
    guard.send({ ...guard.current, startMs: guard.current.startMs + 10_000 });
    await pass(4.9);
    expect(bench.serial.isKeyed).toBe(true);
    await pass(0.2);
    expect([bench.serial.isKeyed, bench.notices()]).toEqual([false, expect.stringMatching(/key-down limit/)]);
  });

  test('a step of the clock ends the transmission and starts no other', async () => {
    const bench = await transmitting();
    vi.setSystemTime(Date.now() + 29_000);
    await pass(0.05);
    expect(bench.serial.isKeyed).toBe(false);
    await pass(45);
    expect([bench.serial.isKeyed, bench.card.sounds.length]).toEqual([false, 1]);
    expect(bench.notices()).toMatch(/clock jumped by 29.0 s/);
  });
});

describe('a key line that fails', () => {
  test('to key: no audio is played', async () => {
    simulateTime();
    const bench = await openStation(ON_AIR);
    bench.serial.setFault = 'fails';
    await bench.do('tune', { isOn: true });
    await pass(0.5);
    expect([bench.card.sounds, bench.station.state.sending]).toEqual([[], null]);
  });

  test.each(['fails', 'hangs'])(
    'to unkey (it %s): the port is closed, with an alarm until it works again',
    async (fault) => {
      const bench = await transmitting();
      bench.serial.setFault = fault;
      await bench.do('halt');
      await pass(0.9);
      expect(bench.serial.isKeyed).toBe(false);
      expect(bench.station.state.problems[0]).toEqual({
        level: 'alarm',
        text: expect.stringMatching(/may still be keyed/),
      });
      await expect(bench.do('tune', { isOn: true })).rejects.toThrow(/could not be unkeyed/);
      bench.serial.setFault = null;
      await pass(3);
      expect(bench.station.state.problems).toEqual([]);
    },
  );

  test('a key command that takes effect after its time-out is undone', async () => {
    simulateTime();
    let isKeyed = false;
    const set = (wanted) => new Promise((resolve) => setTimeout(() => resolve((isKeyed = wanted)), wanted ? 2000 : 10));
    const line = new KeyLine(Object.assign(new Vox(), { set }), () => {});
    line.key().catch(() => line.unkey());
    await pass(2.005);
    expect(isKeyed).toBe(true);
    await pass(0.05);
    expect(isKeyed).toBe(false);
  });
});

test("an earlier transmission's end does not cut off the next", async () => {
  const bench = await transmitting();
  await bench.do('tune', { isOn: true });
  await pass(20);
  expect([bench.serial.isKeyed, bench.station.state.sending.kind]).toEqual([true, 'tune']);
});

test('the QSO survives a reconnection, and the radio is tuned again', async () => {
  simulateTime(NOON_MS + 16_000);
  const bench = await openStation(ON_AIR);
  await bench.do('setDx', { call: 'W9XYZ', grid: '' });
  await bench.do('enableTx', { isOn: true });
  bench.serial.unplug();
  await pass(2);
  expect(bench.station.state).toMatchObject({
    confirmation: 'none',
    problems: [{ text: expect.stringMatching(/dev\/radio/) }],
  });
  bench.serial.isPlugged = true;
  await pass(14);
  expect([bench.serial.written.length, bench.sent()]).toEqual([2, ['W9XYZ K1ABC FN42']]);
});

test.each([
  ['its permit', 5],
  ['its end', 0.02],
])('a stall during a transmission is a fault, if the first timer to run is that of %s', async (_, seconds) => {
  simulateTime();
  const card = { inputProblem: null, outputProblem: null, play() {}, silence() {}, permitUntil() {} };
  const radio = noRadio();
  radio.rig.tune({ rxHz: 14_074_000, txHz: 14_074_000, mode: 'usb' });
  const guard = new TransmitGuard(Object.assign(new EventEmitter(), card), radio, () => ({
    service: 'amateur',
    keyDownLimitSeconds: 30,
  }));
  const faults = [];
  guard.on('fault', (reason) => faults.push(reason));
  const samples = new Float32Array(12_000 * seconds);
  guard.send({
    samples,
    lowHz: 1000,
    highHz: 2000,
    shiftHz: 0,
    startMs: monotonicMs(),
    keying: { leadMs: 0, tailMs: 0 },
  });
  await pass(0.01);
  const bigint = process.hrtime.bigint.bind(process.hrtime);
  vi.spyOn(process.hrtime, 'bigint').mockImplementation(() => bigint() + 2_000_000_000n);
  await pass(0.1);
  expect([faults, guard.current]).toEqual([[expect.stringMatching(/stood still for 2\.\d s/)], null]);
  await guard.close();
});
