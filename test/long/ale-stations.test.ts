// Whole stations, through audio and the channel.
import { expect, test } from 'vitest';
import { parseFrame } from '../../src-main/modes/ale/frame-text.ts';
import { frameWords } from '../../src-main/modes/ale/frame.ts';
import { AleAir, channelList } from '../support/ale.ts';

const channelsHz = channelList(3);
const [LOW, MIDDLE, HIGH] = channelsHz;
const SETTINGS = { channelsHz, dwellMs: 200, isAleOnly: true };
const outcomes = (station) => station.all('outcome').map(({ outcome }) => outcome);
const texts = (station) => station.all('message').map(({ from, message }) => `${from}: ${message.text}`);
const linked =
  (...stations) =>
  () =>
    stations.every(({ controller }) => controller.state.phase.name === 'linked');

function pair(conditions = () => ({ snrDb: 10 }), settings = {}) {
  const air = new AleAir(1, conditions);
  return [air, ...['TOM', 'BOB'].map((address) => air.add(address, { ...SETTINGS, ...settings }))];
}

test('two stations link on the one open channel, trade LQA and messages, and part', () => {
  const air = new AleAir(1, (hz, from) =>
    hz === MIDDLE ? { snrDb: from === 'TOM' ? 14 : 5, delayMs: 2.2, dopplerHz: 1, offsetHz: 40 } : null,
  );
  const [tom, bob, bobby] = ['TOM', 'BOBCAT7', 'BOBCAT'].map((address) => air.add(address, SETTINGS));
  tom.command({ type: 'call', id: 1, to: 'bobcat7', amd: 'Eta 0600' });
  expect(air.run(40, linked(tom, bob))).toBe(true);
  expect(tom.all('transmit').map(({ channelHz }) => channelHz)).toEqual([LOW, MIDDLE, MIDDLE]);
  expect(bob.all('linked')).toMatchObject([{ link: { kind: 'individual', peers: ['TOM'], channelHz: MIDDLE } }]);
  const [there, back] = [bob, tom].map((station) => station.all('lqa').at(-1).quality);
  expect(there.reported).toEqual(back.heard);
  expect(back.reported.sinadDb).toBeGreaterThan(back.heard.sinadDb + 3);

  bob.command({ type: 'call', id: 2, to: 'TOM', amd: 'Roger' });
  air.run(1);
  expect(air.run(15, linked(tom, bob))).toBe(true);
  expect([texts(bob), texts(tom)]).toEqual([['TOM: ETA 0600'], ['BOBCAT7: ROGER']]);
  expect([outcomes(tom), outcomes(bob)]).toEqual([['answered'], ['answered']]);

  tom.command({ type: 'end' });
  air.run(5);
  expect(tom.sent().at(-1)).toBe('TO BOBCAT7 TWAS TOM');
  expect([tom, bob].map((station) => station.all('unlinked').map(({ reason }) => reason))).toEqual([
    ['ended'],
    ['endedByPeer'],
  ]);
  expect([bob.log.at(-1).type, bobby.sent(), texts(bobby)]).toEqual(['tune', [], []]);
});

test('sounds are heard on every channel, and a call then goes to the best', () => {
  const snrs = { [LOW]: -3, [MIDDLE]: 6, [HIGH]: 18 };
  const [air, tom, bob] = pair((hz) => ({ snrDb: snrs[hz] }));
  bob.command({ type: 'sound' });
  air.run(14);
  expect(bob.all('transmit').map(({ words }) => words.length)).toEqual([8, 8, 8]);
  const sinads = channelsHz.map(
    (hz) => tom.controller.state.qualities.find(({ channelHz }) => channelHz === hz).heard.sinadDb,
  );
  [2, 7, 18].forEach((sinadDb, index) => expect(Math.abs(sinads[index] - sinadDb)).toBeLessThanOrEqual(1));
  tom.command({ type: 'call', id: 1, to: 'BOB' });
  air.run(2);
  expect(tom.all('transmit')).toMatchObject([{ channelHz: HIGH }]);
});

test('a net answers in its slots, hears a message, and is dismissed', () => {
  const air = new AleAir(2, () => ({ snrDb: 3 }));
  const nets = [{ address: 'FLEET', members: ['ANN', 'GONE', 'BOBCAT'] }];
  const [tom, ann, bob] = ['TOM', 'ANN', 'BOBCAT'].map((address) => air.add(address, { ...SETTINGS, nets }));
  tom.command({ type: 'call', id: 1, to: 'FLEET' });
  expect(air.run(25, linked(tom, ann, bob))).toBe(true);
  const { link } = tom.controller.state;
  expect(link).toMatchObject({ kind: 'net', peers: ['ANN', 'BOBCAT'] });
  // With LQA, slots 0 and 1 are 17 Tw wide, and that of a two-word address 20.
  const [call] = tom.all('transmit');
  const slots = [ann, bob].map((station) => (station.all('transmit')[0].atMs - call.atMs - 100) / (392 / 3));
  expect(slots.map((tw) => Math.round(tw) - 3 * call.words.length)).toEqual([17, 54]);
  ann.command({ type: 'call', id: 2, to: link.address, amd: 'HI' });
  air.run(4);
  tom.command({ type: 'end' });
  air.run(3);
  expect([texts(tom), texts(bob), outcomes(ann)]).toEqual([['ANN: HI'], ['ANN: HI'], ['sent']]);
  expect([ann, bob].map((station) => station.all('unlinked').length)).toEqual([1, 1]);
});

test.each([
  [false, 1],
  [true, 0],
])('an AllCall (one way: %s) reaches those it selects, and nobody answers', (isOneWay, links) => {
  const [air, tom, bob] = pair();
  const ann = air.add('ANN', SETTINGS);
  tom.command({ type: 'call', id: 1, to: '@B@', amd: 'GALE', isOneWay });
  air.run(7);
  expect([texts(bob), texts(ann), bob.sent(), outcomes(tom)]).toEqual([['TOM: GALE'], [], [], ['sent']]);
  expect([tom, bob, ann].map((station) => station.all('linked').length)).toEqual([links, links, 0]);
});

test('a channel with a carrier on it is passed over', () => {
  const [air, tom, bob] = pair(undefined, { isAleOnly: false });
  air.intruders.set(LOW, (sample) => 0.5 * Math.sin(sample));
  tom.command({ type: 'call', id: 1, to: 'BOB' });
  expect(air.run(20, linked(tom, bob))).toBe(true);
  expect(tom.all('transmit').map(({ channelHz }) => channelHz)).toEqual([MIDDLE, MIDDLE]);
});

test('a weak call between others is not sent over, and a call to us is answered before our own goes', () => {
  const [air, tom, bob] = pair(() => ({ snrDb: -5 }), { channelsHz: [LOW] });
  air.run(0.1);
  air.send(bob, frameWords(parseFrame('TO ANN TIS JOE'), 10));
  tom.command({ type: 'call', id: 1, to: 'BOB' });
  air.run(6);
  expect([tom.sent(), outcomes(tom)]).toEqual([[], ['busy']]);

  bob.command({ type: 'call', id: 1, to: 'TOM' });
  air.run(0.7);
  tom.command({ type: 'call', id: 2, to: 'BOB', amd: 'MINE' });
  air.run(16);
  expect([tom.all('linked')[0].link.isCaller, texts(bob), outcomes(tom)]).toEqual([
    false,
    ['TOM: MINE'],
    ['busy', 'answered'],
  ]);
});

test('an AnyCall is answered in random slots, and links those who answered', () => {
  const air = new AleAir(3, () => ({ snrDb: 0 }));
  const [tom, ann, bob, joe] = ['TOM', 'AN7', 'BOBCAT7', 'JOE'].map((address) => air.add(address, SETTINGS));
  tom.command({ type: 'call', id: 1, to: '@@7' });
  expect(air.run(70, () => [tom, ann, bob].every(({ controller }) => controller.state.link !== null))).toBe(true);
  expect([tom.controller.state.link.peers.toSorted(), joe.sent()]).toEqual([['AN7', 'BOBCAT7'], []]);
  tom.command({ type: 'end' });
  air.run(3);
  expect([ann, bob].map(({ controller }) => controller.state.link)).toEqual([null, null]);
});
