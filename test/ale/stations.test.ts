// The other tests of whole stations are among the long ones.
import { expect, test } from 'vitest';
import { AleAir, channelList } from '../support/ale.ts';

test('a station that scans is reached through audio and a fading channel, with a message', () => {
  const air = new AleAir(1, () => ({ snrDb: 5, delayMs: 2.2, dopplerHz: 1 }));
  const settings = { channelsHz: channelList(2), dwellMs: 200, isAleOnly: true, exchangesLqa: false };
  const [tom, bob] = ['TOM', 'BOB'].map((address) => air.add(address, settings));
  tom.command({ type: 'call', id: 1, to: 'BOB', amd: 'HI' });
  air.run(9, () => bob.controller.state.link !== null);
  expect([tom.sent(), bob.sent()]).toEqual([['TO BOB AMD "HI" TIS TOM', 'TO BOB TIS TOM'], ['TO TOM TIS BOB']]);
  expect(bob.log.filter(({ type }) => type === 'message' || type === 'linked')).toMatchObject([
    { from: 'TOM', message: { text: 'HI' } },
    { link: { peers: ['TOM'] } },
  ]);
});
