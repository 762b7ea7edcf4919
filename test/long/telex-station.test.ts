// Telex between whole stations, on simulated time.
import { expect, test } from 'vitest';
import { readEntries } from '../../src-main/store/links.ts';
import { ON_AIR, openStation, pass, simulateTime, until } from '../support/stations.ts';

const AT_SEA = { ...ON_AIR, service: 'maritime', linkMode: 'sitor-a', dialHz: 8_310_000 };
const linkOf = (bench) => bench.station.state.link;
const entries = (bench) =>
  readEntries(bench.station.database, linkOf(bench).linkId).map(
    ({ direction, text, status }) => `${direction} ${text} ${status}`,
  );

test('a ship calls a coast station by telex, both speak, and the link ends with both unkeyed', async () => {
  simulateTime();
  const ship = await openStation({ ...AT_SEA, mySelcal: '235012345' });
  const coast = await openStation({ ...AT_SEA, mySelcal: '002320001' });
  Object.assign(ship.card, { far: coast.card, farLevel: 0.7 });
  Object.assign(coast.card, { far: ship.card, farLevel: 0.7 });
  await pass(0.5);
  await coast.do('linkListen', { isOn: true });
  await ship.do('linkCall', { to: '002320001', isForced: true });
  await until(() => linkOf(ship).phase === 'linked', 10);
  await expect(ship.do('linkSay', { text: 'Cost $5' })).rejects.toThrow(/cannot carry \$/);
  await ship.do('linkSay', { text: 'ETA 14:30' });
  await coast.do('linkSay', { text: 'Noted' });
  await until(() => entries(ship).length === 2, 15);
  await ship.do('linkEnd');
  await until(() => linkOf(coast).phase === 'listening' && linkOf(ship).phase === 'off', 15);
  await pass(0.5);
  expect([entries(ship), entries(coast)]).toEqual([
    ['tx ETA 14:30 done', 'rx NOTED done'],
    ['tx NOTED done', 'rx ETA 14:30 done'],
  ]);
  expect([ship, coast].map((bench) => [linkOf(bench).failure, bench.serial.isKeyed])).toEqual([
    [null, false],
    [null, false],
  ]);
});
