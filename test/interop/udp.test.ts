import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { text, u32, u8 } from '../../src-main/interop/qt-stream.ts';
import { CLIENT_ID, datagram } from '../../src-main/interop/wsjtx-client.ts';
import { decode, heartbeat } from '../../src-main/interop/wsjtx-messages.ts';
import { heard, isLogged, openStation, pass, simulateTime, twoStations, until } from '../support/stations.ts';
import { listenAsServer } from '../support/wsjtx.ts';

const realTimeout = setTimeout;
/** Datagrams travel in real time. */
const delivery = () => new Promise((resolve) => realTimeout(resolve, 60));

async function listen(...args) {
  const server = await listenAsServer(...args);
  onTestFinished(() => server[Symbol.dispose]());
  const ask = (type, ...fields) => (server.send(datagram({ type, fields }, 2, CLIENT_ID)), delivery());
  const clickCq = () => (server.reply(server.ofType(2).findLast((each) => each.text.startsWith('CQ'))), delivery());
  return Object.assign(server, {
    ask,
    clickCq,
    settings: { sendsUdp: true, udpAddress: `${args[0] ?? '127.0.0.1'}:${server.port}` },
  });
}

async function withMap(settings = {}) {
  const map = await listen();
  const [a, b] = await twoStations({ mode: 'ft4', acceptsUdpRequests: true, ...map.settings, ...settings });
  await delivery();
  return { map, a, b, isEnabled: () => a.station.state.qso.isEnabled };
}

test("the protocol's test vectors", () => {
  const hex = (message) => datagram(message, 2, 'WSJT-X').toString('hex');
  const line = {
    slotMs: Date.UTC(2026, 0, 1, 12, 34, 45),
    snrDb: -5,
    dtSeconds: 0.21,
    offsetHz: 1302,
    mode: 'ft8',
    text: 'CQ K1ABC FN42',
    aPriori: 0,
    isDoubtful: false,
    source: 'air',
  };
  expect(hex(heartbeat('3.0.1'))).toBe(
    'adbccbda00000002000000000000000657534a542d580000000300000005332e302e3100000000',
  );
  expect(hex(decode(line, true))).toBe(
    'adbccbda00000002000000020000000657534a542d580102b2fe88fffffffb3fc99999a000000000000516000000017e0000000d4351204b3141424320464e34320000',
  );
});

test('two programs share one multicast port, which we do not occupy, and get a status with every heartbeat', async () => {
  const first = await listen('239.255.22.37');
  const second = await listen('239.255.22.37', first.port);
  simulateTime();
  const bench = await openStation(first.settings);
  await pass(15);
  await bench.station.close();
  await delivery();
  for (const { datagrams } of [first, second]) {
    expect(datagrams.map(({ type }) => type).join('')).toMatch(/^01[12]*01[12]*36$/);
    expect(datagrams.filter(({ type }) => type === 2).map(({ isOffAir }) => isOffAir)).toContain(true);
  }
});

test('a contact on the practice band is not sent to a logger', async () => {
  const logger = await listen();
  const bench = await openStation(logger.settings);
  for (const [logbook, CALL] of [
    ['practice', 'G4ABC'],
    ['real', 'W9XYZ'],
  ])
    await bench.do('saveQso', { logbook, fields: { CALL, QSO_DATE: '20260101', TIME_ON: '1200' } });
  await sleep(100);
  expect([logger.ofType(5).map(({ call }) => call), logger.ofType(12).length]).toEqual([['W9XYZ'], 1]);
});

describe('requests', () => {
  test('are ignored by default', async () => {
    const { map, a, isEnabled } = await withMap({ acceptsUdpRequests: false });
    await a.do('present');
    await map.clickCq();
    expect(isEnabled()).toBe(false);
  });

  test('a Reply works a station while the operator is at hand, and Halt Tx stops it', async () => {
    const { map, a, isEnabled } = await withMap();
    await a.do('present');
    await map.clickCq();
    await until(() => a.serial.isKeyed, 10);
    await map.ask(8, u8(false));
    expect([a.serial.isKeyed, isEnabled()]).toEqual([false, false]);
    await map.clickCq();
    await until(() => isLogged(a), 60);
    await delivery();
    expect(map.ofType(5)).toMatchObject([
      { call: 'W9XYZ', grid: 'EN37', mode: 'FT4', frequencyHz: 14_074_900, unread: 0 },
    ]);
  });

  test('cannot make an unattended station: not at the start, after Halt, or past the watchdog', async () => {
    const { map, a, b, isEnabled } = await withMap({ watchdogMinutes: 1 });
    await map.clickCq();
    expect([isEnabled(), a.notices()]).toEqual([false, expect.stringMatching(/until you touch Sparks itself/)]);
    await a.do('present');
    await a.do('halt');
    await map.clickCq();
    expect(isEnabled()).toBe(false);

    await b.do('halt');
    await a.do('present');
    const endMs = Date.now() + 60_000;
    for (let robot = 0; robot < 20; robot++) await Promise.all([map.clickCq(), pass(6)]);
    const slots = a.station.activity.lines.filter(({ direction }) => direction === 'tx').map(({ slotMs }) => slotMs);
    expect([slots.length > 2, slots.filter((slotMs) => slotMs > endMs), isEnabled()]).toEqual([true, [], false]);
  });

  test('obey the transmit guard', async () => {
    const { map, a } = await withMap();
    await a.set({ service: 'maritime' });
    await a.do('present');
    await map.clickCq();
    await pass(16);
    expect([a.sent(), a.notices()]).toEqual([[], expect.stringMatching(/not be inside the maritime bands/)]);
  });

  test('replay, free text, location, highlight, configure and clear', async () => {
    const { map, a } = await withMap();
    await map.ask(7);
    expect(map.ofType(2).at(-1)).toMatchObject({ isNew: false, text: heard(a, /^CQ/).text, mode: '+' });
    await map.ask(9, text('tnx 73'), u8(false));
    await map.ask(11, text('IO91wm'));
    await map.ask(13, text('w9xyz'), Buffer.from('01ffff1212343456560000', 'hex'), Buffer.alloc(11), u8(false));
    expect(a.station.state).toMatchObject({
      highlights: { W9XYZ: { background: '#123456ff', color: '' } },
      qso: { messages: { 4: 'TNX 73', 5: 'CQ K1ABC IO91' } },
    });
    expect(a.rows('settings').find(({ name }) => name === 'myGrid').value).toBe('"FN42"');
    await map.ask(
      15,
      text('FT8'),
      u32(0xffff_ffff),
      text(''),
      u8(false),
      u32(0xffff_ffff),
      u32(777),
      text('G4ABC'),
      text('no grid'),
      u8(true),
    );
    await pass(0.1);
    await map.ask(3);
    expect(map.ofType(1).at(-1)).toMatchObject({
      mode: 'FT8',
      rxHz: 777,
      dxCall: 'G4ABC',
      dxGrid: '',
      isTxEnabled: false,
      unread: 0,
    });
    expect(a.station.activity.lines).toEqual([]);
  });

  test('that are cut short, or meant for another program, do nothing', async () => {
    const { map, a } = await withMap();
    const request = datagram({ type: 11, fields: [text('IO91')] }, 2, CLIENT_ID);
    for (let length = 1; length < request.length; length++) map.send(request.subarray(0, length));
    map.send(datagram({ type: 11, fields: [text('IO91')] }, 2, 'WSJT-X'));
    map.send(datagram({ type: 11, fields: [text('IO91')] }, 4, CLIENT_ID));
    await delivery();
    expect([a.station.settings.myGrid, a.notices()]).toEqual(['FN42', '']);
  });
});
