import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { parseMail } from '../../src-main/mail/message/parse.ts';
import { fromWinlink, toWinlink, winlinkWarning } from '../../src-main/mail/winlink/letters.ts';
import { readMessage, writeMessage } from '../../src-main/mail/winlink/message.ts';
import { contentOf, letter } from '../support/winlink.ts';

const messagesOf = async (mail) => toWinlink(await letter(mail), 'seed', 'N0AAA');
const laidOut = (headers, rest) => Buffer.from(`${headers.join('\r\n')}\r\n\r\n${rest}`, 'latin1');
const receive = (bytes) => fromWinlink('ABC', bytes, 'N0BBB');
/** A line break in a header is read as a space. */
const unbroken = ({ subject, files, ...rest }) => ({
  ...rest,
  subject: subject.split(/\s+/),
  files: files.map(({ name, content }) => ({ name: name.split(/\s+/), content })),
});

describe('to Winlink', () => {
  test('a letter is laid out as headers, Latin-1 text and raw files', async () => {
    const [message] = await messagesOf({
      to: ['n0bbb@Winlink.org'],
      cc: ['mum@blåbær.no'],
      text: 'Grüße\n',
      files: { 'a b.bin': 'xyz' },
    });
    expect(message.mid).toMatch(/^[A-Z2-7]{12}$/);
    const headers = [
      `Mid: ${message.mid}`,
      'Date: 2026/05/17 12:34',
      'Type: Private',
      'From: N0AAA',
      'To: N0BBB',
      'Cc: SMTP:mum@xn--blbr-roah.no',
      'Subject: Hello',
      'Mbo: N0AAA',
      'Content-Type: text/plain; charset=ISO-8859-1',
      'Content-Transfer-Encoding: 8bit',
      'Body: 7',
      'File: 3 a b.bin',
    ];
    expect(writeMessage(message).toString('latin1')).toBe(laidOut(headers, 'Grüße\r\n\r\nxyz\r\n').toString('latin1'));
  });

  test('a blind copy is a message of its own, and no other names its recipient', async () => {
    const messages = await messagesOf({ bcc: ['x@example.org', 'N0CCC@winlink.org'] });
    expect(messages.map(({ to, cc }) => [...to, ...cc])).toEqual([['N0BBB'], ['SMTP:x@example.org'], ['N0CCC']]);
    expect(new Set(messages.map(({ mid }) => mid)).size).toBe(3);
  });

  test('a long subject is cut and given whole in the text, and a long file name keeps its end', async () => {
    const [{ subject, text, files }] = await messagesOf({
      subject: 'x'.repeat(300),
      files: { [`${'海'.repeat(150)}.grb`]: 'a' },
    });
    expect(subject).toBe('x'.repeat(128));
    expect(text).toContain(`Subject: ${'x'.repeat(300)}\n\nFair winds`);
    expect(files[0].name).toMatch(/^海{40,60}\.grb$/);
  });

  test.each(['a@b\r\nTo: N0CCC', 'N0BBB\r@winlink.org', 'бабушка@example.org', ''])(
    'the recipient %j is refused',
    async (address) => {
      const mail = { ...(await letter()), to: [address] };
      await expect(toWinlink(mail, 'seed', 'N0AAA')).rejects.toThrow('Winlink cannot carry the address');
    },
  );

  test('no text makes a header or a file, and all of it comes back', async () => {
    const tricks = fc.constantFrom('\r\n', '\n', '\r', '\0', 'To: N0CCC', 'File: 1 x', '=?utf-8?q?=0D=0A?=', ' ', 'é');
    const anyText = fc.string({ unit: fc.oneof(tricks, fc.string({ unit: 'grapheme', maxLength: 3 })) });
    const envelope = { mid: 'ABC', dateMs: 60_000, from: 'N0AAA', to: ['N0BBB'], cc: [], mbo: 'N0AAA' };
    const property = fc.property(anyText, anyText, anyText, fc.uint8Array(), (subject, name, text, bytes) => {
      const message = {
        ...envelope,
        subject: subject.trim(),
        text: `>${text.replaceAll(/\r\n?|\n/g, '\r\n')}`,
        files: [{ name: name.trim(), content: Buffer.from(bytes) }],
      };
      const written = writeMessage(message);
      expect(written.toString('latin1')).toMatch(/^(?:[ -~]+\r\n){11}\r\n/);
      expect(unbroken(readMessage(written))).toEqual(unbroken(message));
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([
    [{}, /^none$/],
    [{ text: 'Привет' }, 'not in Latin-1'],
    [{ subject: 'x'.repeat(129) }, 'subject is too long'],
    [{ files: { a: Buffer.alloc(120_001) } }, '120 kB'],
    [{ to: ['бабушка@example.org'] }, 'cannot carry the address бабушка@example.org'],
  ])('warning %#', async (mail, warning) => {
    const parsed = await parseMail((await letter(mail)).raw);
    expect(winlinkWarning(parsed) ?? 'none').toMatch(warning);
  });
});

describe('from Winlink', () => {
  test('any case, unknown headers, raw Windows-1252 and internet addresses are read', async () => {
    const headers = ['MID: ABC', 'date: 2026/01/02 03:04', 'FROM: SMTP:mum@example.org', 'to: n0bbb', 'Cc: N0CCC-5'];
    const received = await receive(laidOut([...headers, 'X-New: 1', 'subject: Bl\xE5', 'BODY: 3'], '5 \x80'));
    expect(received).toMatchObject({ from: 'mum@example.org', to: ['N0BBB@winlink.org', 'N0CCC-5@winlink.org'] });
    expect(await contentOf(received)).toEqual({ subject: 'Blå', text: '5 €', files: {} });
    expect(await parseMail(received.raw)).toMatchObject({
      dateMs: Date.UTC(2026, 0, 2, 3, 4),
      messageId: '<ABC@winlink.org>',
    });
  });

  test('a file keeps its bytes, whatever type its name suggests', async () => {
    const content = Buffer.from('A: b\n\n\xFF\r\0\r\nend', 'latin1');
    const names = ['txt', 'html', 'eml', 'mht', 'ics', 'csv', 'zip', 'gzip', 'vcf'].map((type) => `file.${type}`);
    const [message] = await messagesOf();
    const { files } = await contentOf(
      await receive(writeMessage({ ...message, files: names.map((name) => ({ name, content })) })),
    );
    expect(files).toEqual(Object.fromEntries(names.map((name) => [name, content])));
  });

  test('a text of over a million characters becomes a file', async () => {
    const lines = '\n'.repeat(1_000_001);
    const { text, files } = await contentOf(await receive(laidOut([`Body: ${lines.length}`], lines)));
    expect(text).toContain('attached as message.txt');
    expect(files['message.txt'].equals(Buffer.from(lines))).toBe(true);
  });

  test('no ID, header or file name becomes a MIME header or a path', async () => {
    const sneaky = '=?utf-8?q?a=0D=0ABcc:_x@example.org?=';
    const headers = [`From: ${sneaky}`, `To: ${sneaky}`, `Subject: ${sneaky}`, 'Body: 1', 'File: 1 ../../.profile'];
    const received = await fromWinlink('>,<../', laidOut(headers, 'a\r\nb\r\n'), 'N0BBB');
    expect(received).toMatchObject({ from: 'unknown@winlink.org', to: ['N0BBB@winlink.org'] });
    expect(await parseMail(received.raw)).toMatchObject({
      bcc: [],
      subject: 'a Bcc: x@example.org',
      messageId: '<%3e%2c%3c%2e%2e%2f@winlink.org>',
      attachments: [{ name: '.profile' }],
    });
  });

  test.each([
    ['no headers', Buffer.from('Hello')],
    ['a text that is shorter than stated', laidOut(['Body: 9'], 'Hello')],
    ['a text that is longer than stated', laidOut(['Body: 2'], 'Hello')],
    ['a file that is not named', laidOut(['Body: 1'], 'a\r\nmore')],
    ['too many files', laidOut(['Body: 0', ...Array.from({ length: 501 }, () => 'File: 0 a')], '')],
    ['headers too long for MIME', laidOut([`Subject: ${'\x80'.repeat(190_000)}`, 'Body: 1'], 'a')],
  ])('a message with %s is kept as it came', async (_, bytes) => {
    const { subject, files } = await contentOf(await receive(bytes));
    expect(subject).toBe('Unreadable Winlink message ABC');
    expect(files['message.b2f'].equals(bytes)).toBe(true);
  });

  test('a damaged message always gives a letter that can be read and has a recipient', async () => {
    const random = new Random(4);
    const good = writeMessage((await messagesOf({ subject: 'Blå', cc: ['a@b.org'], files: { 'ø.txt': 'abc' } }))[0]);
    const kinds = new Set();
    for (let trial = 0; trial < 100; trial++) {
      const bytes = Buffer.from(good);
      for (let count = 0; count <= trial % 8; count++)
        bytes[Math.floor(random.between(0, bytes.length))] = random.pick(Buffer.from('\r\n\0 :@=?<"9ÿ'));
      const received = await receive(bytes);
      expect(received.to).not.toEqual([]);
      kinds.add((await contentOf(received)).subject.startsWith('Unreadable'));
    }
    expect(kinds.size).toBe(2);
  });
});
