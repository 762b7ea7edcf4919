import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { AleReceiver } from '../../src-main/modes/ale/receiver/receiver.ts';
import { AleAir, channelList, STANDARD_CHANNELS, STANDARD_SHARES, standardTrial } from '../support/ale.ts';

test('an hour of noise gives no frame', () => {
  const random = new Random(1);
  const frames = [];
  const receiver = new AleReceiver((frame) => frames.push(frame));
  const second = new Float32Array(12_000);
  for (let count = 0; count < 3600; count++) {
    for (let index = 0; index < second.length; index++) second[index] = random.uniform() + random.uniform() - 1;
    receiver.push(second);
  }
  receiver.forget();
  expect(frames).toEqual([]);
});

// The benchmark has the whole table. Here each channel must reach 85 % at the lowered SNR of that row.
test.each(Object.keys(STANDARD_CHANNELS))("the standard's test is passed on the %s channel", (name) => {
  const { snrsDb, belowDb, ...propagation } = STANDARD_CHANNELS[name];
  const times = Array.from({ length: 14 }, (_, seed) =>
    standardTrial({ ...propagation, snrDb: snrsDb[2] - belowDb }, seed % 2 === 0 ? 200 : 500, seed),
  );
  expect(times.filter((seconds) => seconds !== null).length / times.length).toBeGreaterThanOrEqual(STANDARD_SHARES[2]);
});

test('an AnyCall is answered in random slots, and links those who answered', () => {
  const air = new AleAir(3, () => ({ snrDb: 0 }));
  const settings = { channelsHz: channelList(3), dwellMs: 200, isAleOnly: true };
  const [tom, ann, bob, joe] = ['TOM', 'AN7', 'BOBCAT7', 'JOE'].map((address) => air.add(address, settings));
  tom.command({ type: 'call', id: 1, to: '@@7' });
  expect(air.run(70, () => [tom, ann, bob].every(({ controller }) => controller.state.link !== null))).toBe(true);
  expect([tom.controller.state.link.peers.toSorted(), joe.sent()]).toEqual([['AN7', 'BOBCAT7'], []]);
  tom.command({ type: 'end' });
  air.run(3);
  expect([ann, bob].map(({ controller }) => controller.state.link)).toEqual([null, null]);
});
