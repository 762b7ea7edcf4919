// Whole stations use ALE over a cable that carries only some channels, on simulated time.
import { describe, expect, onTestFinished, test } from 'vitest';
import { Gateway } from '../../src-main/mail/gateway/gateway.ts';
import { renderWords } from '../../src-main/modes/ale/waveform.ts';
import { monotonicMs } from '../../src-main/dsp/monotonic.ts';
import { ShoreWatch } from '../../src-main/station/mail/shore-watch.ts';
import { slotsOf } from '../support/ale.ts';
import { DOMAIN, openShip } from '../support/mail.ts';
import { ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';
import { letter } from '../support/winlink.ts';

const HOME_HZ = 6_350_000;
const [DEAD, LIVE] = [4_146_000, 8_297_000];
const BOTH = { ...ON_AIR, service: 'maritime', dialHz: HOME_HZ, aleChannelsHz: [DEAD, LIVE], aleOnlyChannels: true };
const SHIP = { ...BOTH, shipCall: 'DLAL', mySelcal: '211000001' };
const COAST = { ...BOTH, shipCall: 'WLO', mySelcal: '003660001' };

const ale = ({ station }) => station.aleDesk.state;
const tunedTo = ({ station }) => station.hardware.radio.rig.tuning?.rxHz;
const entries = async (bench) => (await bench.do('aleRead')).entries.toReversed();

async function pair(settings = {}) {
  simulateTime();
  const both = [await openStation({ ...SHIP, ...settings }), await openStation({ ...COAST, ...settings })];
  for (const [near, far] of [both, both.toReversed()]) {
    near.card.farLevel = 0.4;
    Object.defineProperty(near.card, 'far', {
      get: () => (tunedTo(near) === LIVE && tunedTo(far) === LIVE && far.serial.isKeyed ? far.card : null),
    });
  }
  return both;
}

async function link(ship, coast, call = {}) {
  await coast.do('aleAnswer', { isOn: true });
  await ship.do('aleCall', { to: 'wlo', ...call });
  await until(() => ale(ship).link && ale(coast).link, 60);
}

describe('between two stations', () => {
  test('a call finds the channel that works, AMD goes both ways, and the next run calls there first', async () => {
    const [ship, coast] = await pair();
    await link(ship, coast, { amd: 'eta <b>0600</b>' });
    expect(ale(ship).link).toEqual({ address: 'WLO', name: 'WLO', channelHz: LIVE });
    await coast.do('aleCall', { to: 'DLAL', amd: 'ROGER' });
    await until(() => ship.notices().includes('ALE message from WLO'), 15);
    await pass(8);
    await ship.do('aleEnd');
    await until(() => ale(coast).phase === 'scanning', 10);
    expect(await entries(coast)).toMatchObject([
      { kind: 'amd', from: 'DLAL', text: 'ETA <B>0600</B>', status: 'heard', channelHz: LIVE },
      { text: 'Linked with DLAL' },
      { kind: 'call', text: 'ROGER', status: 'answered', channelHz: LIVE },
      { text: 'The link with DLAL is over: the other station ended it' },
    ]);
    expect([coast.station.linkDesk.isOn, (await ship.do('aleRead')).qualities]).toMatchObject([
      false,
      [
        { channelHz: DEAD, heard: null, failures: 1 },
        { channelHz: LIVE, heard: { ber: 0 }, reported: { ber: 0 }, failures: 0 },
      ],
    ]);

    await ship.do('halt');
    await pass(0.5);
    await ship.do('aleCall', { to: 'WLO' });
    await until(() => ship.serial.isKeyed, 5);
    expect(tunedTo(ship)).toBe(LIVE);
  });

  test.each([
    ['NET', 'answered'],
    ['@@?', 'answered'],
    ['@?@', 'sent'],
  ])('a call to %s links, and a message goes within the link', async (to, status) => {
    const [ship, coast] = await pair({ aleNets: [{ address: 'NET', members: ['WLO'] }] });
    await coast.do('aleAnswer', { isOn: true });
    await ship.do('aleCall', { to, channelHz: LIVE });
    await until(() => ale(ship).link && ale(coast).link, 100);
    await ship.do('aleCall', { to: ale(ship).link.address, amd: 'GALE' });
    await until(() => coast.notices().includes('ALE message from DLAL'), 15);
    expect((await entries(ship))[0]).toMatchObject({ kind: 'call', to, status });
  });

  test('a station that only scans keeps the message and the sound, and never keys', async () => {
    const [ship, coast] = await pair();
    await coast.do('aleScan', { isOn: true });
    await ship.do('aleSound', { isOn: true });
    await until(() => coast.rows('ale_qualities').length > 0, 30);
    await ship.do('aleCall', { to: 'WLO', amd: 'ANYONE', channelHz: LIVE });
    await until(() => ship.rows('ale_entries')[0].status === 'unanswered', 30);
    expect([coast.card.sounds, await entries(coast)]).toMatchObject([[], [{ kind: 'amd', text: 'ANYONE' }]]);
  });

  test('the channel goes to a data mode, and both scan again when that link ends', async () => {
    const [ship, coast] = await pair();
    await link(ship, coast, { channelHz: LIVE });
    await ship.do('aleHandOver', { to: COAST.mySelcal });
    await until(() => ship.station.state.link.phase === 'linked', 30);
    await ship.do('linkSay', { text: 'Hello' });
    // Longer than an idle ALE link lasts.
    await pass(36);
    expect([ale(ship).phase, ale(coast).phase]).toEqual(['data', 'data']);
    expect(coast.rows('link_entries')).toMatchObject([{ direction: 'rx', text: 'Hello' }]);
    await ship.do('aleEnd');
    await until(() => [ship, coast].every((each) => ale(each).phase === 'scanning' && tunedTo(each) === DEAD), 30);
    for (const each of [ship, coast]) {
      await each.do('aleScan', { isOn: false });
      await pass(0.5);
      expect([each.station.settings.dialHz, tunedTo(each), each.notices()]).toEqual([HOME_HZ, HOME_HZ, '']);
      expect(each.rows('links')).toMatchObject([{ dial_hz: LIVE, error: null }]);
    }
  });

  test('the courier finds a scanning gateway by ALE, and the scan that it interrupted goes on', async () => {
    const [ship, coast] = await pair({ aleAtGateway: true, aleOnlyChannels: false });
    const options = { domain: DOMAIN, relay: 'smtp://127.0.0.1:1', retryMs: 1e7, destinations: [], log() {} };
    const gateway = new Gateway(coast.station.database, options);
    const watch = new ShoreWatch(coast.station, gateway, { hasBeacon: true, hasMorse: false, log() {} });
    onTestFinished(async () => {
      watch.close();
      await gateway.close();
    });
    const channels = [DEAD, LIVE].map((dialHz) => ({ mode: 'ofdm', dialHz, txDialHz: null }));
    await ship.do('mailSaveCoast', {
      coast: {
        call: 'WLO',
        name: '',
        selcal: COAST.mySelcal,
        aleAddress: 'WLO',
        protocol: 'sparks',
        address: '',
        channels,
      },
      secret: openShip(gateway, { call: 'DLAL' }).key,
    });
    await ship.do('aleScan', { isOn: true });
    await ship.station.mailDesk.room.post(1, await letter({ to: ['ann@shore.example'] }));
    await until(() => ship.station.state.mail.text.startsWith('1 sent'), 150);
    await until(() => ale(ship).phase === 'scanning' && ale(coast).phase === 'scanning', 30);
    expect(gateway.office.outbound.due(Number.MAX_SAFE_INTEGER)).toHaveLength(1);
    expect(ship.rows('channel_reports')).toMatchObject([{ dial_hz: LIVE, kind: 'linked' }]);
    expect([ship.station.settings.dialHz, ship.notices()]).toEqual([HOME_HZ, '']);
  });
});

test('a data text that fails its check is kept, and marked', async () => {
  simulateTime();
  const coast = await openStation({ ...COAST, rigDriver: 'none', ptt: 'vox', dialHz: LIVE });
  await coast.do('aleScan', { isOn: true });
  const samples = renderWords(slotsOf('TO:WLO TO:WLO CMD:dwa DATA:bye CMD:x12 TWAS:TOM'));
  coast.card.far = { sounds: [{ samples, startMs: monotonicMs() + 1000, fromMs: 0, untilMs: Infinity }] };
  await until(() => coast.notices() !== '', 20);
  expect(await entries(coast)).toMatchObject([{ kind: 'dtm', from: 'TOM', text: 'bye', status: 'damaged' }]);
});

test('the practice stations sound, answer and reply', async () => {
  simulateTime();
  const me = await openStation({ mySelcal: '009990002' });
  await me.do('aleScan', { isOn: true });
  await until(() => me.rows('ale_qualities').length === 3, 30);
  await me.do('aleCall', { to: 'Q3ISLE', amd: 'HELLO' });
  await until(() => me.notices().includes('ALE message from Q3ISLE'), 45);
  expect((await entries(me)).at(-1)).toMatchObject({ text: 'ROGER. I AM 2500 MILES AWAY', channelHz: 21_096_000 });
  await pass(8);
  await me.do('aleHandOver', { to: '009990001' });
  await until(() => me.rows('link_entries').length > 0, 40);
  expect(me.rows('links')).toMatchObject([{ dial_hz: 21_096_000 }]);
});
