// Frames from real modems, and worked examples, as the sources that docs/pactor.md credits give them.
import { expect, test } from 'vitest';
import { bytesOf, crcSyndrome } from '../../src-main/modes/link/bytes.ts';
import { Arq } from '../../src-main/modes/pactor/arq/arq.ts';
import {
  callIn,
  callParts,
  endPayload,
  headBits,
  packetParts,
  wordBits,
} from '../../src-main/modes/pactor/one/frames.ts';
import { breakInFormat, fieldOf, formatOf, packetIn, payloadBytes } from '../../src-main/modes/pactor/packet.ts';
import { unpack } from '../../src-main/modes/pactor/text/codings.ts';
import { markerCarriers, packetCarriers, wordCarriers } from '../../src-main/modes/pactor/three/bursts.ts';
import { codingOf, encode, PUNCTURED, whiten } from '../../src-main/modes/pactor/three/coding.ts';
import { ENTRY_TAIL, headTurns, partnerOf, WORDS } from '../../src-main/modes/pactor/three/protocol.ts';

const bytes = (text) => new Uint8Array(Buffer.from(text.replaceAll(' ', ''), 'hex'));
const hex = (values) => Buffer.from(values).toString('hex').toUpperCase();
const text = (packet) => String.fromCodePoint(...unpack(packet, packet.format.protocol)).replaceAll('\u001E', '');
/** In units of 45°. */
const steps = (turns) => turns.map((turn) => 1 + 2 * turn).join('');
const ENTRY_FIELD = '0F8F87C7C31A6689';

test.each([
  ['31 77 34 64 6E 61 0D 1E 31 41 5B', formatOf(1, 1), { counter: 1, coding: 0, wantsMore: true }, '1w4dna\r'],
  ['7C 31 4F 7C 4B 4D 31 37 03 83 57', formatOf(1, 1), { counter: 3, coding: 0, wantsMore: false }, '|1O|KM17'],
  [ENTRY_FIELD, formatOf(3, 1), { counter: 2, coding: 6, wantsMore: false }, ''],
  ['51 2D 36 2E 30 21 41 3D', formatOf(3, 1), { counter: 1, coding: 0, wantsMore: true }, 'Q-6.0'],
  [
    'f1359fd45390e1208091e20b87fbac20da8408dc 04 d85e',
    formatOf(1, 2),
    { counter: 0, coding: 1 },
    ' died.  I left two different message',
  ],
])('the real field %s is read, and made again', (field, format, status, words) => {
  const packet = packetIn(bytes(field), format);
  expect([crcSyndrome(bytes(field)), packet, text(packet)]).toMatchObject([0, status, words]);
  expect(fieldOf(packet)).toEqual(bytes(field));
});

test.each([
  ['0D 50 54 20', { counter: 0, wantsMore: true, isEnd: false }, '\rPT'],
  ['0F 8F 87 18', { counter: 0, coding: 6 }, ''],
  ['0F 8F 87 98', { isEnd: true, asksBreakIn: false }, ''],
])('the payload and status %s, seen in changeover and QRT packets, are read', (field, status, words) => {
  const packet = packetIn(bytes(`${field} 0000`), breakInFormat(3));
  expect([packet, text(packet)]).toMatchObject([status, words]);
});

test("a caller's first packet and its entry packet are a real modem's, to the bit", () => {
  const arq = new Arq({ me: 'W4DNA', to: 'WS8EOC', protocol: 3, speed: 1 }, () => {});
  expect(packetParts(arq.nextPacket()).map(({ bits }) => hex(bytesOf(bits)))).toEqual(['AA', '317734646E610D1E31415B']);
  arq.hearWord('grant3', 1);
  const entry = arq.nextPacket();
  expect([hex(fieldOf(entry)), hex(whiten(fieldOf(entry)))]).toEqual([ENTRY_FIELD, '0F8F964EE0085412']);
  const rows = packetCarriers(entry, false, ENTRY_TAIL).map(({ tone, delayTicks, turns }) => [
    tone,
    delayTicks,
    steps(turns.slice(8, -1)).replaceAll('3', '0').replaceAll('7', '1'),
  ]);
  expect(rows).toEqual([
    [12, 15, '111110000000111110010010101100010001011101001010010001101111110110110001'],
    [5, 0, '110111011101011011010110010011010011000010110001000100101010000001010111'],
  ]);
});

test("PACTOR-I's call, break-in, QRT and control signals are as described in 1990", () => {
  const parts = (isLongPath) => callParts('DL1ZAM', isLongPath).map(({ bits, speed }) => [speed, hex(bytesOf(bits))]);
  expect(parts(false)).toEqual([
    [1, '55444C315A414D0F0F'],
    [2, '444C315A414D'],
  ]);
  expect(parts(true)).toEqual([
    [1, '55BB4C315A414D0F0F'],
    [2, '444C315A414D'],
  ]);
  expect([callIn(bytes('BB4C315A414D0F0F')), callIn(bytes('440F4C0F0F0F0F0F'))]).toEqual([
    { to: 'DL1ZAM', isLongPath: true },
    null,
  ]);
  expect([1, 2].map((speed) => hex(bytesOf(headBits(breakInFormat(1, speed)))))).toEqual(['4B03', 'CF300F']);
  expect([1, 2].map((speed) => hex(endPayload('DL1ZAM', speed)))).toEqual([
    '0F4D415A314C4455',
    '00FF00F3300330CC33030FF03030303333000000',
  ]);
  expect(['cs1', 'cs2', 'cs3', 'cs4', 'grant3'].map((word) => hex(bytesOf(wordBits(word))))).toEqual([
    'D504',
    'B20A',
    '4B03',
    '2C0D',
    '9A05',
  ]);
});

/** For each index: the variable header on tones 12 and 5, and the constant header. */
const HEADER_STEPS = `73775735 75533513 35731337, 73371337 55375377 75513177, 71137313 51775513 31533771,
  75531753 73377113 33737577, 37373113 73557571 57335331, 77331117 15511535 57377375, 75177133 11111351 53317757,
  71571573 33513751 37117355, 11151553 15151575 57511375, 51113557 73117531 75735131, 53355573 77517355 11731173,
  57753133 55115755 37117355, 51555337 11371773 37137331, 11517333 77337737 77757333, 13751317 73737153 31755177,
  17357757 51335553 53313357`.split(/,\s+/);

test('all sixteen variable and constant headers have their phase steps', () => {
  const others = [0, 1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16, 17];
  const made = others.map((tone, index) => {
    const format = formatOf(3, 1 + ((index >> 1) % 4), index >= 8);
    return [12, 5, tone].map((each) => steps(headTurns(format, index % 2, each))).join(' ');
  });
  expect(made).toEqual(HEADER_STEPS);
  expect(steps(headTurns(formatOf(3, 6, true), 1, 12))).toBe('57753133');
});

test('control signals are 12 bits apart, and go lowest bit first on tones 5 and 12, whose lead is swapped', () => {
  const words = [...WORDS.values()];
  const distances = words.flatMap((a, at) =>
    words.slice(0, at).map((b) => (a ^ b).toString(2).replaceAll('0', '').length),
  );
  expect(distances).toEqual(Array.from({ length: 15 }, () => 12));
  const shown = (isSwapped) =>
    wordCarriers('cs1', isSwapped).map(({ tone, delayTicks, turns }) => `${tone} ${delayTicks} ${steps(turns)}`);
  const cs1 = '733737373733737737377';
  expect([shown(false), shown(true)]).toEqual([
    [`12 15 ${cs1}`, `5 0 ${cs1}`],
    [`5 15 ${cs1}`, `12 0 ${cs1}`],
  ]);
  expect(steps(markerCarriers(1, false)[0].turns)).toBe(`73371337${'37'.repeat(36)}7`);
});

test('carriers are swapped in the pairs that the Recommendation lists', () => {
  expect(Array.from({ length: 18 }, (_, tone) => partnerOf(tone)).join(' ')).toBe(
    '17 16 9 10 11 12 13 14 15 2 3 4 5 6 7 8 1 0',
  );
});

const placesOf = (format) => [...codingOf(format).places].filter((place) => place !== PUNCTURED);

test.each([
  [1, [5, 36], [144, 640]],
  [2, [23, 116], [432, 1920]],
  [3, [59, 276], [1008, 4480]],
  [4, [122, 556], [2016, 8960]],
  [5, [212, 956], [2304, 10_240]],
  [6, [284, 1276], [2592, 11_520]],
])('level %d carries %j bytes in %j bits, each in a place of its own', (level, payloads, lengths) => {
  const formats = [false, true].map((isLong) => formatOf(3, level, isLong));
  expect(formats.map(payloadBytes)).toEqual(payloads);
  expect(formats.map((format) => placesOf(format).toSorted((a, b) => a - b))).toEqual(
    lengths.map((length) => Array.from({ length }, (_, place) => place)),
  );
});

test('the interleavers and the whitening begin as in the worked examples', () => {
  expect([2, 6].map((level) => placesOf(formatOf(3, level)).slice(0, 3))).toEqual([
    [397, 362, 327],
    [1683, 774, 1684],
  ]);
  expect(placesOf(breakInFormat(3)).slice(14, 18)).toEqual([98, 105, 1, 8]);
  expect(hex(whiten(new Uint8Array(8)))).toBe('000011892312329B');
});

test.each([
  [1, '110101111 100011101', '111000100111111011'],
  [2, '1111001 1011011', '111011110001110000'],
  [5, '1111001 1011011, keeping 101', '110110011000'],
  [6, '1111001 1011011, keeping 0110011011001101', '1111001100'],
])('at level %d a lone 1 is coded by %s', (level, _, start) => {
  const format = formatOf(3, level);
  const field = new Uint8Array(payloadBytes(format) + 3);
  field[0] = 1;
  const bits = encode(whiten(field), format);
  expect(
    placesOf(format)
      .slice(0, start.length)
      .map((place) => bits[place])
      .join(''),
  ).toBe(start);
});
