// Whole stations pass mail through their modems and a noisy cable, on simulated time.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { Gateway } from '../../src-main/mail/gateway/gateway.ts';
import { ShoreWatch } from '../../src-main/station/mail/shore-watch.ts';
import { randomBytes } from '../support/links.ts';
import { curl, DOMAIN, openShip } from '../support/mail.ts';
import { freePort, lacks } from '../support/programs.ts';
import { ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';
import { contentOf, letter } from '../support/winlink.ts';

const PHOTO = Buffer.from(randomBytes(12_000, new Random(1)));
const MARITIME = { ...ON_AIR, service: 'maritime', dialHz: 6_350_000, myGrid: 'IO91' };
const [LIVE, DEAD] = [
  { dialHz: 8_450_000, txDialHz: 8_350_000 },
  // The likelier by the time of day.
  { dialHz: 12_700_000, txDialHz: null },
];

/** They hear each other only while their dials match. */
function cable(a, b) {
  const sendsOn = ({ station: { settings } }) => settings.txDialHz ?? settings.dialHz;
  for (const [near, far] of [
    [a, b],
    [b, a],
  ]) {
    near.card.farLevel = 0.4;
    Object.defineProperty(near.card, 'far', {
      get: () => (!a.isCut && sendsOn(far) === near.station.settings.dialHz ? far.card : null),
    });
  }
}

async function atSea({ mode = 'ofdm', channels = [LIVE], destinations = [], hasBeacon = true, settings = {} } = {}) {
  simulateTime();
  const ship = await openStation({ ...MARITIME, shipCall: 'DLAL', mySelcal: '211000001', ...settings });
  const coast = await openStation({
    ...MARITIME,
    shipCall: 'WLO',
    mySelcal: '003660001',
    linkMode: mode,
    dialHz: LIVE.txDialHz,
    txDialHz: LIVE.dialHz,
  });
  const gateway = new Gateway(coast.station.database, {
    domain: DOMAIN,
    relay: 'smtp://127.0.0.1:1',
    retryMs: 1e7,
    destinations,
    log() {},
  });
  const watch = new ShoreWatch(coast.station, gateway, { hasBeacon, hasMorse: false, log() {} });
  onTestFinished(async () => {
    watch.close();
    await gateway.close();
  });
  cable(ship, coast);
  const entry = {
    call: 'WLO',
    name: '',
    selcal: '003660001',
    protocol: 'sparks',
    address: '',
    channels: channels.map((each) => ({ ...each, mode })),
  };
  await ship.do('mailSaveCoast', { coast: entry, secret: openShip(gateway, { call: 'DLAL' }).key });
  const { room } = ship.station.mailDesk;
  return Object.assign(ship, {
    gateway,
    room,
    mail: () => ship.station.state.mail,
    reports: () => ship.rows('channel_reports').map((row) => `${row.dial_hz} ${row.kind}`),
    post: async (mail) => room.post(1, await letter({ to: ['ann@shore.example'], ...mail })),
    ashore: () =>
      Promise.all(
        gateway.office.outbound
          .due(Number.MAX_SAFE_INTEGER)
          .map(({ id }) => contentOf({ raw: gateway.office.outbound.raw(id) })),
      ),
  });
}

const isOver = (ship) =>
  ship.station.state.mail.phase === 'idle' && ship.station.state.mail.text !== '' && !ship.station.linkDesk.isOn;

test.each(['ofdm', 'pactor3'])(
  'by %s, the ship finds the channel by its beacon, exchanges mail, and puts its dial back',
  async (mode) => {
    const ship = await atSea({ mode, channels: [DEAD, LIVE] });
    await ship.gateway.office.fromInternet(
      await letter({ from: 'ann@shore.example', to: [`tern@${DOMAIN}`], subject: 'News' }),
    );
    await ship.post({ files: { 'photo.jpg': PHOTO } });
    await until(() => isOver(ship), 400);
    expect([ship.mail().text, ship.station.settings.dialHz, ship.serial.isKeyed]).toEqual([
      '1 sent, 1 received',
      MARITIME.dialHz,
      false,
    ]);
    expect((await ship.ashore())[0].files['photo.jpg'].equals(PHOTO)).toBe(true);
    expect(ship.notices()).toContain('WLO has mail for this ship');
    expect(ship.reports()).toEqual(['12700000 failed', '8450000 beacon', '8450000 linked']);
    expect(ship.rows('links')).toMatchObject([{ dial_hz: LIVE.dialHz, error: null }]);
  },
);

test('a channel that does not answer gives way to the next, and a link lost halfway is taken up where it broke', async () => {
  const ship = await atSea({ channels: [DEAD, LIVE], hasBeacon: false });
  await ship.post({ files: { 'photo.jpg': PHOTO } });
  await until(() => ship.mail().progress?.doneBytes > 9000, 500);
  // No beacon on either, and then a call on each.
  expect(ship.reports()).toEqual(['12700000 failed', '8450000 failed', '12700000 failed', '8450000 linked']);
  ship.isCut = true;
  await until(() => isOver(ship), 300);
  expect(ship.mail()).toMatchObject({ hasFailed: true, queued: 1, nextTryMs: expect.any(Number) });
  ship.isCut = false;
  await until(() => ship.mail().queued === 0 && isOver(ship), 600);
  expect((await ship.ashore()).map(({ files }) => files['photo.jpg'].equals(PHOTO))).toEqual([true]);
  expect(ship.rows('links').reduce((total, row) => total + row.sent_bytes, 0)).toBeLessThan(PHOTO.length + 2200);
});

test('an alert cuts a long mail short and goes first', async () => {
  const ship = await atSea({ settings: { alertRecipients: 'cso@shore.example' } });
  await ship.post({ subject: 'Long', files: { a: PHOTO, b: randomBytes(12_000, new Random(2)) } });
  await until(() => ship.mail().progress?.doneBytes > 5000, 200);
  await ship.do('mailAlert', { isTest: false });
  await until(() => ship.gateway.office.outbound.due(Number.MAX_SAFE_INTEGER).length > 0, 200);
  expect((await ship.ashore()).map(({ subject }) => subject)).toEqual(['SHIP SECURITY ALERT: DLAL']);
  await until(() => ship.mail().queued === 0, 400);
});

test.each([
  ['Halt', (ship) => ship.do('halt'), MARITIME.dialHz],
  ['Stop', (ship) => ship.do('mailStop'), MARITIME.dialHz],
  ['a new dial', (ship) => ship.set({ dialHz: 4_200_000 }), 4_200_000],
  ['the loss of the screen', (ship) => ship.station.loseScreen(), MARITIME.dialHz],
])('%s unkeys for good, and the mail stays queued', async (_name, act, dialHz) => {
  const ship = await atSea({ settings: { mailCheckMinutes: 1 } });
  await ship.post({ files: { a: PHOTO } });
  await until(() => ship.mail().progress !== null && ship.serial.isKeyed, 100);
  await act(ship);
  await pass(0.3);
  const { length } = ship.card.sounds;
  expect(ship.serial.isKeyed).toBe(false);
  await pass(70);
  expect([ship.card.sounds.length, ship.mail().queued, ship.station.settings.dialHz]).toEqual([length, 1, dialHz]);
  expect(ship.mail().text).toContain('press Send and fetch');
});

test.skipIf(lacks('curl'))('curl fetches a page through the bridge, over the radio', async () => {
  await using web = createServer((_request, response) => response.end(PHOTO.toString('hex', 0, 1500))).listen(
    0,
    '127.0.0.1',
  );
  await once(web, 'listening');
  const bridge = { port: await freePort(), destination: `127.0.0.1:${web.address().port}` };
  const ship = await atSea({ destinations: [bridge.destination], settings: { bridges: [bridge] } });
  await ship.do('mailConnect');
  await until(() => isOver(ship), 100);
  const fetched = {};
  void curl([`http://127.0.0.1:${bridge.port}/`]).then((result) => Object.assign(fetched, result));
  while (fetched.stdout === undefined)
    await Promise.all([turn(), ship.mail().phase === 'idle' ? pass(0.025) : pass(0.1)]);
  expect(fetched.stdout).toBe(PHOTO.toString('hex', 0, 1500));
  await until(() => isOver(ship), 100);
  expect([ship.mail().text, ship.rows('links').at(-1)]).toMatchObject(['The bridge is closed', { error: null }]);
});

test('two amateurs exchange Winlink mail over PACTOR', async () => {
  simulateTime();
  const amateur = { ...ON_AIR, dialHz: 14_108_000, linkMode: 'pactor3' };
  const [a, b] = [
    await openStation({ ...amateur, myCall: 'N0AAA' }),
    await openStation({ ...amateur, myCall: 'N0BBB', answersWinlink: true }),
  ];
  const [roomA, roomB] = [a, b].map(({ station }) => station.mailDesk.room);
  cable(a, b);
  await b.do('linkListen', { isOn: true });
  await roomB.post(1, await letter({ to: ['N0AAA@winlink.org'], subject: 'To A' }));
  const channels = [{ mode: 'pactor3', dialHz: amateur.dialHz, txDialHz: null }];
  await a.do('mailSaveCoast', {
    coast: { call: 'N0BBB', name: '', selcal: '', protocol: 'winlink-peer', address: '', channels },
  });
  await roomA.post(1, await letter({ subject: 'To B', files: { a: PHOTO.subarray(0, 2000) } }));
  await until(() => isOver(a), 400);
  const folders = (room) => room.mails.all(1).map(({ folder, subject }) => `${folder} ${subject}`);
  expect([folders(roomA), folders(roomB)]).toEqual([
    ['sent To B', 'inbox To A'],
    ['sent To A', 'inbox To B'],
  ]);
});

test('on the practice band a GRIB file is asked for and comes back, and no real queue is touched', async () => {
  simulateTime();
  const ship = await openStation({ practice: true });
  await ship.do('mailAskWeather', {
    request: {
      kind: 'grib',
      area: { north: 50, south: 44, west: -12, east: -4 },
      resolutionDeg: 1,
      hours: 24,
      stepHours: 12,
    },
  });
  await pass(0.1);
  expect(ship.rows('parcels')).toMatchObject([{ queue: 'practice' }]);
  await until(() => isOver(ship), 200);
  const [{ id, isPractice }] = (await ship.do('mailList', { folder: 'inbox', limit: 9 })).mails;
  const { frames } = await ship.do('mailReadGrib', { id, attachmentId: 0 });
  expect([isPractice, frames.length, ship.station.settings]).toMatchObject([
    true,
    3,
    { dialHz: 14_074_000, mySelcal: '' },
  ]);
});
