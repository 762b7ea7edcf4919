import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { bitsOf } from '../../src-main/modes/link/bytes.ts';
import { GreetingReader } from '../../src-main/modes/pactor/arq/greeting.ts';
import { charactersIn, Inbox } from '../../src-main/modes/pactor/arq/inbox.ts';
import { Outbox } from '../../src-main/modes/pactor/arq/outbox.ts';
import { formatOf } from '../../src-main/modes/pactor/packet.ts';
import { CharacterReader } from '../../src-main/modes/pactor/text/characters.ts';
import { ENGLISH, GERMAN, HUFFMAN } from '../../src-main/modes/pactor/text/codes.ts';
import { pack, unpack } from '../../src-main/modes/pactor/text/codings.ts';
import { randomBytes } from '../support/links.ts';
import { lacksShared, SHARED } from '../support/programs.ts';

const latin = (text) => Buffer.from(text, 'latin1');
const LARGE = formatOf(3, 6, true);

/** Through packets of one format. `ratio` leaves out the last, which is not full. */
function send(bytes, format) {
  const [outbox, inbox] = [new Outbox(''), new Inbox()];
  const [pieces, codings] = [[], new Set()];
  let room = 0;
  outbox.queue.add(bytes);
  while (!outbox.isEmpty) {
    const packet = outbox.make(format);
    pieces.push(inbox.add(packet, charactersIn(packet)));
    codings.add(packet.coding);
    room = packet.bytes.length;
    outbox.acknowledge();
  }
  const ratio = Buffer.concat(pieces.slice(0, -1)).length / (room * (pieces.length - 1));
  return { isExact: Buffer.concat(pieces).equals(bytes), codings: [...codings], ratio, packets: pieces.length };
}

test('the code tables give the words of the worked examples', () => {
  const { bytes } = pack([...latin('the station')], 5, 3);
  expect(bitsOf(bytes).join('').slice(0, 34)).toBe('0000000100000011000100001101111110');
  expect([...latin('hke')].map((symbol) => GERMAN(0x63).words[symbol])).toEqual(['0', '11', '1000']);
  expect([...latin(' e\r\u001E')].map((symbol) => HUFFMAN(0).words[symbol])).toEqual([
    '10',
    '011',
    '001100',
    '111100001111000',
  ]);
});

test('the Huffman table and all 32 PMC trees are complete codes of at most 16 bits', () => {
  const codes = new Set([ENGLISH, GERMAN].flatMap((book) => Array.from({ length: 128 }, (_, symbol) => book(symbol))));
  expect(codes.size).toBe(33);
  for (const { words } of codes) {
    expect(words.reduce((total, word) => total + 2 ** -word.length, 0)).toBe(1);
    expect(words.toSorted().filter((word, at, all) => word.length > 16 || all[at + 1]?.startsWith(word))).toEqual([]);
  }
});

test('an empty packet has the fill that real modems send', () => {
  expect(Buffer.from(pack([], 15, 3).bytes).toString('hex')).toBe('0f8f87c7c3e3e1f1f078783c3c1e1e');
  expect(Buffer.from(pack([], 4, 1).bytes).toString('hex')).toBe('1e1e1e1e');
});

test('any bytes pass unchanged, in every size of packet', async () => {
  const awkward = fc.constantFrom(0x0e, 0x17, 0x1c, 0x1d, 0x1e, 0x20, 0x60, 0x65, 0x7f, 0x84, 0xe1, 0xff);
  const run = fc.tuple(fc.oneof(awkward, fc.nat(255)), fc.constantFrom(1, 1, 1, 3, 4, 28, 30, 32, 95, 96, 200));
  const piece = fc.oneof(
    run.map(([byte, length]) => Buffer.alloc(length, byte)),
    fc.lorem().map(latin),
  );
  const format = fc.constantFrom(
    formatOf(1, 1),
    formatOf(1, 2),
    { ...formatOf(3, 1), isBreakIn: true },
    formatOf(3, 2),
    LARGE,
  );
  await fc.assert(
    fc.property(
      fc.array(piece, { maxLength: 12 }),
      format,
      (pieces, each) => send(Buffer.concat(pieces), each).isExact,
    ),
    { seed: 1, numRuns: 300 },
  );
  expect(send(randomBytes(20_000, new Random(1)), LARGE)).toMatchObject({
    isExact: true,
    ratio: expect.closeTo(256 / 259, 2),
  });
});

test.skipIf(lacksShared())("the Recommendation's own English shrinks about 1.9 times, in either case", () => {
  const all = readFileSync(join(SHARED, 'specs/itu-r-m1798.txt'), 'utf8');
  const prose = all
    .split('\n')
    .filter((line) => /^[A-Z][ -~]{300,}$/.test(line))
    .join('\r\n')
    .slice(0, 30_000);
  const [lower, upper] = [prose, prose.toUpperCase()].map((each) => send(latin(each), LARGE));
  expect(lower).toMatchObject({ isExact: true, codings: [6], ratio: expect.closeTo(1.9, 1) });
  expect(upper).toMatchObject({ isExact: true, codings: [7] });
  expect(send(latin(prose), formatOf(1, 2))).toMatchObject({ isExact: true, ratio: expect.closeTo(1.6, 1) });
});

test('each packet takes the coding that holds the most', () => {
  const german =
    'Der Wind dreht in der Nacht nach Westen und nimmt zu, sp\u0084ter gibt es Schauer und schlechte Sicht. ';
  const { isExact, codings } = send(latin(german.repeat(30)), LARGE);
  expect([isExact, codings[0]]).toEqual([true, 4]);
  expect(send(latin(german.repeat(30)), formatOf(1, 2))).toMatchObject({
    isExact: true,
    codings: expect.arrayContaining([1]),
  });
  expect(send(Buffer.alloc(20_000), LARGE)).toMatchObject({ isExact: true, packets: 1 });
  expect(unpack({ coding: 3, bytes: new Uint8Array(5) }, 3)).toBeNull();
});

test('runs, escapes and supervisor blocks are understood wherever a packet ends', () => {
  const characters = latin('a\u001Dxe\u001C|\u001CBDL1ZAM b\u001D-!');
  for (let cut = 0; cut <= characters.length; cut++) {
    const reader = new CharacterReader();
    const parts = [characters.subarray(0, cut), characters.subarray(cut)].map((part) => reader.read(part, true));
    expect(Buffer.concat(parts)).toEqual(latin(`axxxxx\u001Cb${'-'.repeat(33)}`));
  }
});

test.each([
  [['1w4', 'dna\rhi'], 'W4DNA', 'hi'],
  [['1', '2 knots'], '', '12 knots'],
])('the first text %j names the caller %j', (parts, call, rest) => {
  const reader = new GreetingReader();
  expect([Buffer.concat(parts.map((part) => reader.read(latin(part)))).toString(), reader.call]).toEqual([rest, call]);
});
