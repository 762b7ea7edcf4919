import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CallBook, hashCall } from '../../src-main/modes/ftx/message/call-book.ts';
import { FIELD_DAY_SECTIONS, ROUNDUP_MULTIPLIERS } from '../../src-main/modes/ftx/message/contest-lists.ts';
import { packMessage, tryPackMessage, unpackMessage } from '../../src-main/modes/ftx/message/message.ts';
import { channelTones, FT4, FT8 } from '../../src-main/modes/ftx/protocol.ts';
import { formatReport } from '../../src-shared/ftx.ts';
import { lacks, run } from '../support/programs.ts';

const tonesOf = (protocol, text) => channelTones(protocol, packMessage(text).payload).join('');
const theirTones = (program, text) => run(program, [text]).trim().split('\n').at(-1).replaceAll(/\D/g, '');

function bookOf(...calls) {
  const book = new CallBook();
  for (const call of calls) book.remember(call);
  return book;
}

const words = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.filter(Boolean).join(' '));
const call = fc.stringMatching(/^([A-PR-Z]|[A-PR-Z][A-Z]|[2-9][A-CE-W])[0-9][A-Z]{1,3}$/);
const suffixed = (suffix) => call.map((text) => text + suffix);
const longCall = fc.oneof(
  fc.stringMatching(/^[A-P][A-Z][0-9]\/[KW][0-9][A-Z]{3}$/),
  fc.stringMatching(/^[A-P][A-Z][0-9]{2}[A-Z]{4}$/),
);
const hashed = (calls) => calls.map((text) => `<${text}>`);
const grid = fc.stringMatching(/^[A-Q]{2}[0-9]{2}$/);
const report = fc.integer({ min: -50, max: 49 }).map(formatReport);
const roger = fc.constantFrom('', 'R');
const signOff = fc.constantFrom('RRR', 'RR73', '73');
const ending = fc.oneof(
  grid,
  words('R', grid),
  report,
  report.map((text) => `R${text}`),
  signOff,
);
const fieldDay = (least, most) =>
  words(
    call,
    call,
    roger,
    fc
      .tuple(fc.integer({ min: least, max: most }), fc.constantFrom(...'ABCDEF'.split('')))
      .map((parts) => parts.join('')),
    fc.constantFrom(...FIELD_DAY_SECTIONS),
  );

const TYPES = {
  '0.0 free text': fc.stringMatching(/^[G-Z][A-Z0-9+./?-]{0,4} [A-Z]{2,5}[?.+]$/),
  '0.1 DXpedition': words(
    call,
    'RR73;',
    call,
    hashed(longCall),
    fc.integer({ min: -15, max: 16 }).map((half) => formatReport(2 * half)),
  ),
  '0.3 Field Day': fieldDay(1, 16),
  '0.4 Field Day': fieldDay(17, 32),
  '0.5 telemetry': fc.stringMatching(/^[1-7][0-9A-F]{17}$/),
  '1 standard': words(fc.oneof(call, suffixed('/R')), fc.oneof(call, suffixed('/R')), ending),
  '1 CQ': words(fc.stringMatching(/^(CQ|QRZ|CQ [A-Z]{1,4}|CQ [0-9]{3})$/), call, grid),
  '1 hashed': fc.oneof(words(hashed(longCall), call, report), words(call, hashed(longCall), report)),
  '2 portable': words(suffixed('/P'), fc.oneof(call, suffixed('/P')), ending),
  '3 RTTY Roundup': words(
    fc.constantFrom('', 'TU;'),
    call,
    call,
    roger,
    fc.stringMatching(/^5[2-9]9$/),
    fc.oneof(fc.stringMatching(/^[0-7][0-9]{2}[1-9]$/), fc.constantFrom(...ROUNDUP_MULTIPLIERS)),
  ),
  '4 nonstandard': fc.oneof(
    words('CQ', longCall),
    words(hashed(call), longCall, signOff),
    words(longCall, hashed(call), signOff),
    words(hashed(call), longCall),
  ),
  '5 EU VHF': words(
    hashed(call),
    hashed(call),
    roger,
    fc.stringMatching(/^5[2-9][01][0-9]{2}[1-9]$/),
    fc.stringMatching(/^[A-R]{2}[0-9]{2}[A-X]{2}$/),
  ),
};

describe.skipIf(lacks('ft8code', 'ft4code'))('tones equal those of WSJT-X', () => {
  test('for the list of ft8code -T', () => {
    // The second column is what ft8code really sends, which for two over-long messages is less than it was given.
    const texts = run('ft8code', ['-T'])
      .split('\n')
      .filter((line) => /^ ?\d+\. /.test(line))
      .map((line) =>
        line
          .slice(line.includes(' * ') ? 42 : 4)
          .slice(0, 37)
          .trim(),
      );
    expect(texts).toHaveLength(48);
    for (const text of texts) expect([text, tonesOf(FT8, text)]).toEqual([text, theirTones('ft8code', text)]);
  });

  test.each(Object.entries(TYPES))('for random messages of type %s', async (_name, messages) => {
    for (const text of await fc.sample(messages, { seed: 1, numRuns: 40 })) {
      expect([text, tonesOf(FT8, text), tonesOf(FT4, text)]).toEqual([
        text,
        theirTones('ft8code', text),
        theirTones('ft4code', text),
      ]);
    }
  });
});

test.each(Object.entries(TYPES))('type %s unpacks to what was packed', async (_name, messages) => {
  for (const text of await fc.sample(messages, { seed: 2, numRuns: 200 })) {
    const book = bookOf(...(text.match(/(?<=<)[^>]+/g) ?? []));
    expect(unpackMessage(packMessage(text).payload, book).text).toBe(text);
  }
});

test('any 77 bits give a message or null, never an error', async () => {
  const payloads = await fc.sample(fc.bigInt({ min: 0n, max: 2n ** 77n - 1n }), { seed: 3, numRuns: 5000 });
  const messages = payloads.map((payload) => unpackMessage(payload, new CallBook())).filter(Boolean);
  expect(messages.length).toBeGreaterThan(500);
  expect(messages.filter(({ text }) => /undefined|null|NaN|^$/.test(text))).toEqual([]);
});

test('unassigned types stay unassigned', () => {
  const body = packMessage('K1ABC W9XYZ EN37').payload >> 6n;
  for (const type of [0o20n, 0o60n, 0o70n, 0o06n, 0o07n])
    expect(unpackMessage((body << 6n) | type, new CallBook())).toBeNull();
});

describe('callsigns and locators in the field', () => {
  test.each(['LA/K1ABC', 'K1ABC/QRP'])('our own call %s is known by all three hashes from the start', (myCall) => {
    const book = new CallBook();
    book.prefer(myCall, 'KH1/KH7Z');
    for (const text of [
      `<${myCall}> W9XYZ -10`,
      `<${myCall}> PJ4/W9XYZ RR73`,
      `K2DEF RR73; W9XYZ <${myCall}> -08`,
      'W9XYZ <KH1/KH7Z> -10',
    ]) {
      const { payload } = packMessage(text);
      expect(unpackMessage(payload, book).text).toBe(text);
      expect(unpackMessage(payload, new CallBook()).text).toContain('<...>');
    }
  });

  test('/P and /R fit standard messages, and what fits nothing is refused with the reason', () => {
    expect(packMessage('cq  k1abc/p fn42').exchanges).toEqual([
      { from: 'K1ABC/P', to: null, content: { kind: 'cq', grid: 'FN42' } },
    ]);
    expect(packMessage('CQ K1ABC/R FN42').text).toBe('CQ K1ABC/R FN42');
    expect(() => packMessage('CQ PJ4/K1ABC FN42')).toThrow(/fits no message type/);
    expect(() => packMessage('GRÜSSE')).toThrow(/no "Ü"/);
    expect(() => packMessage(' ')).toThrow(/empty/);
  });

  test('two compound calls are never cut to fit', () => {
    expect(tryPackMessage('PJ4/W9XYZ HL1/K1ABC -10')).toBeNull();
  });

  test('of two calls with one hash, the partner comes first and then the last heard', () => {
    expect([hashCall('W9XYZ', 12), hashCall('K1MPD', 12)]).toEqual([0xf31, 0xf31]);
    const { payload } = packMessage('PJ4/K1ABC <W9XYZ> 73');
    const book = bookOf('W9XYZ', 'K1MPD');
    expect(unpackMessage(payload, book).text).toBe('PJ4/K1ABC <K1MPD> 73');
    book.prefer('PJ4/K1ABC', 'W9XYZ');
    expect(unpackMessage(payload, book).text).toBe('PJ4/K1ABC <W9XYZ> 73');
  });

  test('RR73 is a sign-off in both encodings, and is sent as WSJT-X sends it', () => {
    const { payload } = packMessage('K1ABC W9XYZ RR73');
    expect((payload >> 3n) & 0x7fffn).toBe(32_373n);
    for (const form of [payload, payload + ((32_403n - 32_373n) << 3n)]) {
      expect(unpackMessage(form, new CallBook()).exchanges[0].content).toEqual({ kind: 'RR73' });
    }
  });
});
