import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { openPat } from '../support/pat.ts';
import { lacks } from '../support/programs.ts';
import { answerPat, cutExchanges, exchangeBetween, letter, memoryMailbox } from '../support/winlink.ts';

test('cut at 200 seeded points, no mail is marked sent before it is stored, and each arrives once', async () => {
  expect(await cutExchanges(100, 1)).toEqual({ faults: [], wasEverUnconfirmed: true });
});

test('the largest mail crosses, and one that is larger is refused', async () => {
  const noise = createHash('shake128', { outputLength: 18_000_000 }).digest();
  const largest = noise.subarray(1000);
  const a = memoryMailbox('a', [await letter({ files: { largest } }), await letter({ files: { noise } })]);
  const b = memoryMailbox('b');
  await exchangeBetween({ mailbox: a }, { mailbox: b });
  expect(a.sentKeys).toEqual([0]);
  expect(a.refusals).toEqual([{ key: 1, reason: expect.stringContaining('limited to 18 MB') }]);
  expect((await b.contents())[0].files.largest.equals(largest)).toBe(true);
});

describe.skipIf(lacks('pat-winlink'))('with the real Pat', () => {
  test('Pat keeps a mail that is too large for us, and hands over the rest', async () => {
    await using pat = await openPat('N0BBB');
    pat.compose({ to: 'N0AAA', subject: 'Huge', text: 'Hello', files: { zeros: Buffer.alloc(18_000_000) } });
    pat.compose({ to: 'N0AAA', subject: 'Small', text: 'Hello' });
    const mailbox = memoryMailbox('a');
    await answerPat(pat, { mailbox });
    expect(await mailbox.contents()).toMatchObject([{ subject: 'Small' }]);
    expect(mailbox.notices).toEqual([expect.stringContaining('is over 18 MB')]);
    expect([pat.count('out'), pat.count('sent')]).toEqual([1, 1]);
  });
});
