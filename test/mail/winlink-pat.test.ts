import { describe, expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { randomBytes } from '../support/links.ts';
import { openPat } from '../support/pat.ts';
import { lacks } from '../support/programs.ts';
import { answerPat, callPat, letter, memoryMailbox } from '../support/winlink.ts';

const random = new Random(1);
const noise = (length) => Buffer.from(randomBytes(length, random));
const words = (count) =>
  Buffer.from(Array.from({ length: count }, () => random.pick(['wind', 'sea', '   ', 'NW 5', '\n', 'fog'])).join(' '));
/** Vitest compares buffers byte by byte, and slowly. */
const inHex = (files = {}) => Object.entries(files).map(([name, content]) => [name, content.toString('hex')]);
const comparable = ({ subject, text, files }) => ({ subject, text, files: Object.fromEntries(inHex(files)) });
const filed = (pat, box) => expect.poll(() => pat.count(box), { timeout: 20_000 });

describe.skipIf(lacks('pat-winlink'))('with the real Pat', () => {
  describe.each([
    ['calling', callPat],
    ['answering', answerPat],
  ])('%s', (_, meet) => {
    test('two blocks of mail with attachments cross in each direction', async () => {
      // The largest takes the Huffman tree through several rebuilds.
      const mails = () => [
        { subject: '1 chart', text: 'Two files', files: { 'a chart.bin': noise(90_000), 'log.txt': words(30_000) } },
        { subject: '2 Blåbær på Røst', text: 'Grüße, señor', files: { 'sjøkart.bin': noise(300) } },
        { subject: '3 commands', text: 'FF\nFQ\n*** no\n\nFile: 3 x', files: { 'lines.bin': Buffer.from('\r\n\r\n') } },
        ...[4, 5, 6].map((number) => ({ subject: `${number} short`, text: `Number ${number}` })),
      ];
      const [ours, theirs] = [mails(), mails()];
      await using pat = await openPat('N0BBB');
      for (const mail of theirs) pat.compose({ to: 'N0AAA', ...mail });
      const mailbox = memoryMailbox('a', await Promise.all(ours.map(letter)));
      await meet(pat, { mailbox, grid: 'FN42' });

      expect((await mailbox.contents()).map(comparable)).toEqual(theirs.map(comparable));
      expect(mailbox.inbox[0]).toMatchObject({ from: 'N0BBB@winlink.org', to: ['N0AAA@winlink.org'] });
      expect(mailbox.sentKeys).toHaveLength(6);
      await filed(pat, 'sent').toBe(6);
      const received = pat.messages('in');
      expect(received.map(comparable)).toEqual(ours.map((mail) => ({ ...comparable(mail), text: undefined })));
      for (const [index, { shown }] of received.entries())
        expect(shown.replaceAll('\r\n', '\n')).toContain(ours[index].text);
    });

    test('mail that each already has is not sent again, and the turns stay in step', async () => {
      await using pat = await openPat('N0BBB');
      const letters = await Promise.all(Array.from({ length: 6 }, () => letter()));
      await answerPat(pat, { mailbox: memoryMailbox('a', letters.slice(0, 5)) });
      pat.compose({ to: 'N0AAA', subject: 'Old news', text: 'Again' });
      const mailbox = Object.assign(memoryMailbox('a', letters), { has: () => true });
      await meet(pat, { mailbox });
      expect(mailbox).toMatchObject({ queue: [], inbox: [] });
      expect(mailbox.reports.filter(({ doneBytes }) => doneBytes === 0)).toHaveLength(1);
      await filed(pat, 'sent').toBe(1);
      expect(pat.count('in')).toBe(6);
    });
  });

  test('Pat reads text that is not Latin-1, internet addresses, an empty text and an empty file', async () => {
    await using pat = await openPat('N0BBB');
    const foreign = { subject: 'Привет из Мурманска 🌊', text: '海は静かです', files: { 'карта.bin': noise(10) } };
    const empty = { subject: 'Empty', text: '', cc: ['mum@example.org'], files: { a: '', b: 'after' } };
    await answerPat(pat, { mailbox: memoryMailbox('a', [await letter(foreign), await letter(empty)]) });
    const [first, second] = pat.messages('in');
    expect(first.files).toEqual({ a: Buffer.alloc(0), b: Buffer.from('after') });
    expect(first.shown).toMatch(/^Cc: +SMTP:mum@example.org$/m);
    expect(second).toEqual({
      subject: foreign.subject,
      files: foreign.files,
      shown: expect.stringContaining('海は静か'),
    });
  });

  test('Pat passes our secure login with the right password only', async () => {
    await using pat = await openPat('N0BBB', { password: 'FooBar' });
    pat.compose({ to: 'N0AAA', subject: 'Secret', text: 'Hello' });
    const mailbox = memoryMailbox('a', [await letter()]);
    await expect(answerPat(pat, { mailbox, password: 'FOOBAR' })).rejects.toThrow('Secure login failed for N0BBB');
    expect([mailbox.inbox.length, pat.count('in'), pat.count('out')]).toEqual([0, 0, 1]);
    await answerPat(pat, { mailbox, password: 'FooBar' });
    expect([mailbox.inbox.length, pat.count('in'), pat.count('out')]).toEqual([1, 1, 0]);
  });

  test('Pat keeps a mail that we could not store', async () => {
    await using pat = await openPat('N0BBB');
    pat.compose({ to: 'N0AAA', subject: 'Precious', text: 'Hello' });
    const mailbox = Object.assign(memoryMailbox('a'), { store: () => Promise.reject(new Error('The disk is full')) });
    await expect(answerPat(pat, { mailbox })).rejects.toThrow('The disk is full');
    expect([pat.count('out'), pat.count('sent')]).toEqual([1, 0]);
  });
});
