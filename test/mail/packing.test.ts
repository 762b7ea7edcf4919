import { createHash } from 'node:crypto';
import { brotliCompressSync, constants, deflateRawSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { heavy } from '../../src-main/mail/heavy/heavy.ts';
import { composeMail } from '../../src-main/mail/message/compose.ts';
import { parseMail } from '../../src-main/mail/message/parse.ts';
import { withBase64, withoutBase64 } from '../../src-main/mail/transfer/base64-runs.ts';
import { DICTIONARY } from '../../src-main/mail/transfer/dictionary.ts';
import { callGateway } from '../../src-main/mail/transfer/handshake.ts';
import { decodeItems, encodeItem } from '../../src-main/mail/transfer/items.ts';
import { packLetter, unpackLetter } from '../../src-main/mail/transfer/packing.ts';
import { randomBytes } from '../support/links.ts';
import { AT_SEA, linkPair, meet, openShip, openShore } from '../support/mail.ts';
import { letter } from '../support/winlink.ts';

const SEEDED = { seed: 1, numRuns: 300 };
const bytes = (maxLength) => fc.uint8Array({ maxLength, size: 'max' }).map((each) => Buffer.from(each));

test('any message comes back to the byte, whatever base64 it holds or seems to hold', async () => {
  const lines = fc
    .tuple(bytes(300), fc.constantFrom(4, 40, 41, 64, 76), fc.constantFrom('\r\n', '\n'))
    .map(([binary, width, end]) => binary.toString('base64').replaceAll(new RegExp(`.{1,${width}}`, 'g'), `$&${end}`));
  const piece = fc.oneof(
    lines,
    fc.string(),
    fc.constantFrom('\r\n', `${'A'.repeat(43)}=\r\n`, `${'B'.repeat(42)}==\r\n`, '\xff'),
  );
  const check = (pieces) => {
    const message = Buffer.from(pieces.join(''), 'latin1');
    expect(withBase64(withoutBase64(message), Infinity)).toEqual(message);
  };
  await fc.assert(fc.property(fc.array(piece, { maxLength: 8 }), check), SEEDED);
});

test('the format of version 1 stays as it is', () => {
  expect(createHash('sha256').update(DICTIONARY).digest('hex').slice(0, 16)).toBe('eb4fd9e136d09450');
  expect(encodeItem({ type: 'have', ref: '0102030405060708', offset: 300 }).toString('hex')).toBe(
    '060102030405060708ac02',
  );
});

test('a decompression bomb is refused at its limit', () => {
  const zeros = Buffer.alloc(60_000_000);
  const quick = { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } };
  for (const body of [
    [Buffer.of(1), deflateRawSync(zeros, { level: 1 })],
    [Buffer.of(2), brotliCompressSync(zeros, quick)],
  ])
    expect(() => unpackLetter({ hash: '', bytes: Buffer.concat(body) })).toThrow('over 25 MB');
});

test('an envelope that could become an SMTP command is refused', () => {
  for (const to of [['a@b.example>\r\nRCPT TO:<c@d.example'], [], ['nobody']])
    expect(() => unpackLetter(packLetter({ from: '', to, raw: Buffer.from('x') }))).toThrow(/bad address|recipients/);
});

test('random bytes are items or a clear error, and never a letter', () => {
  const check = async (junk) => {
    expect(unpackLetter({ hash: '', bytes: junk })).toBeNull();
    const outcome = Promise.try(decodeItems, junk).then(
      () => 'items',
      ({ name }) => name,
    );
    await expect(outcome).resolves.toMatch(/^(items|InputError|TransferError)$/);
  };
  return fc.assert(fc.asyncProperty(bytes(60), check), SEEDED);
});

test('a registered ship that talks nonsense harms neither the gateway nor its own later mail', async () => {
  const shore = openShore();
  const ship = openShip(shore);
  const [ref, count] = [fc.constantFrom('00'.repeat(8), 'ff'.repeat(8)), fc.constantFrom(0, 1, 5, 2 ** 41)];
  const item = fc.oneof(
    fc.record({ type: fc.constantFrom('more', 'over', 'last') }),
    fc.record({ type: fc.constant('mail'), hash: ref.map((each) => each.repeat(4)), sizeBytes: count, offset: count }),
    fc.record({ type: fc.constant('data'), bytes: bytes(5) }),
    fc.record({
      type: fc.constantFrom('ask', 'have', 'done', 'refuse', 'seen', 'want', 'drop', 'gone'),
      ref,
      offset: count,
      reason: fc.string(),
    }),
    fc.record({ type: fc.constant('position'), fromSouthPole: count, fromDateLine: count, utcSeconds: count }),
  );
  const babble = async (items) => {
    const { ends } = linkPair();
    const answered = shore.switchboard.answer(ends[1], AT_SEA);
    const channel = await callGateway(ends[0], AT_SEA, ship.key, {
      call: ship.call,
      purpose: 'mail',
      isUrgent: false,
      items: [],
    });
    for (const each of items) await channel.put(each);
    await channel.flush().catch(() => {});
    ends[0].destroy();
    await answered;
  };
  await fc.assert(fc.asyncProperty(fc.array(item), babble), { ...SEEDED, numRuns: 150 });
  expect(shore.log.filter((line) => /undefined|null|SQLITE|constraint|Invalid/.test(line))).toEqual([]);
  await ship.post({});
  expect((await meet(ship, shore)).tally.sent).toBe(1);
});

test('a large mail is worked on in another thread, whose refusals are the same', async () => {
  const content = Buffer.from(randomBytes(100_000, new Random(1)));
  const packed = await heavy.packLetter(await letter({ files: { a: content } }));
  const { attachments } = await heavy.parseMail((await heavy.unpackLetter(packed)).raw);
  expect([packed.bytes.length < 100_500, attachments[0].content.equals(content)]).toEqual([true, true]);
  const nested = Array.from(
    { length: 2000 },
    (_, depth) => `Content-Type: multipart/mixed; boundary=b${depth}\r\n\r\n--b${depth}\r\n`,
  );
  await expect(heavy.parseMail(Buffer.from(nested.join('')))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('nested'),
  });
});

test.each([
  ['x.gzip', ''],
  ['x.ics', ''],
  ['x.ics', 'text/calendar'],
  ['x.txt', 'text/plain'],
  ['x.eml', 'message/rfc822'],
  ['x', 'multipart/mixed'],
])('an attachment named %s of type "%s" keeps every byte', async (name, type) => {
  const content = Buffer.from('BEGIN:VCALENDAR\r\none\ntwo\xff\r\n\r\n', 'latin1');
  const person = { name: '', address: 'a@b.example' };
  const raw = await composeMail({
    from: person,
    to: [person],
    subject: '',
    text: '',
    dateMs: 0,
    attachments: [{ name, type, content }],
  });
  expect((await parseMail(raw)).attachments).toMatchObject([{ name, content }]);
});
