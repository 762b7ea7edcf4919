import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeCall, encodeCall, fromHex, packCodes, toHex, WORD } from '../../src-main/modes/stt/rx37/code.ts';
import { decodeText, encodeText } from '../../src-main/modes/stt/rx37/text.ts';
import { InputError } from '../../src-shared/errors.ts';

/** From codes as the document writes them, with `_` for the space. */
const packed = (codes) =>
  packCodes(
    Array.from(codes, (code) => '_ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'.indexOf(code)),
    WORD,
  );
const PRINTABLE = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));

test.each([
  ['CQCQCQ', '0E4F2580'],
  ['999999', '98EDE0C8'],
  ['DB0BLN', '10D68801'],
  ['DC7GB', '10F8A33A'],
  ['JO62OM', '2B1C213B'],
])('the call %s is %s', (call, hex) => {
  expect([toHex(encodeCall(call.toLowerCase())), decodeCall(fromHex(hex))]).toEqual([hex, call]);
});

test.each([
  ['999', 'C5DC'],
  ['Hallo welt', '2AF942577BC46AF4'],
  ['Tom, Berlin.', '6D2C05361D633227AB20'],
  ['Ok!', '51CEA093'],
  ['QRV 145', '041D63700403AA67'],
  ['', ''],
])('the text "%s" is %s', (text, hex) => {
  expect([toHex(encodeText(text)), decodeText(fromHex(hex))]).toEqual([hex, text]);
});

test.each([
  ['__01', ' 1'],
  ['_7AB', ' Ab'],
  ['__1A_2B', ' Ab'],
  ['12AB', '12Ab'],
  ['_2AB_1CD', 'abCD'],
  ['_3ABCDEFGHIJKLMNOPQRSTUVWXYZ', '!"#$%&\'()*+,-./:;<=>?@[\\]^'],
  ['_4ABCDEF1_A', '_`{|}~1 _'],
  ['AB_5C_6D_7EF_8GH_9IJ', 'Ab.c, d Ef. Gh, Ij'],
  ['_1A_5B_6C_9DE', 'A.B, C, De'],
  ['1_5AB', '1.AB'],
  ['A_71BC', 'A 1Bc'],
])('the codes %s read "%s"', (codes, text) => {
  expect(decodeText(packed(codes))).toBe(text);
});

test('what the code does not have is refused by name', () => {
  expect(() => decodeText(fromHex('C5DD'))).toThrow(/C5DD is above C5DC/);
  expect(() => decodeCall(fromHex('98EDE0C9'))).toThrow(/above 98EDE0C8/);
  expect(() => decodeText(fromHex('C5'))).toThrow(/words of 2 bytes/);
  expect(() => decodeText(packed('_4G'))).toThrow(/code 7 is not assigned/);
  expect(() => decodeText(packed('A_0'))).toThrow(/followed by a digit/);
  expect(() => encodeText('Grüße')).toThrow(/no "ü"/);
  expect(() => encodeText('a\n')).toThrow(/no "\\n"/);
  for (const call of ['', ' ', 'DL1ABCD', 'K1A/P', 'ß']) expect(() => encodeCall(call)).toThrow(/1 to 6 letters/);
});

test('printable ASCII comes back but for spaces at its end, and never starts with a bare space', async () => {
  const unit = fc.oneof(fc.constantFrom(...PRINTABLE), fc.constantFrom(' ', ' ', '.', ',', '0', '7', 'a', 'A'));
  const property = fc.property(fc.string({ unit, maxLength: 16, size: 'max' }), (text) => {
    const bytes = Buffer.from(encodeText(text));
    expect(decodeText(bytes)).toBe(text.trimEnd());
    expect(bytes.length === 0 || bytes.readUInt16BE() >= 27 * 37).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 250, examples: [[PRINTABLE.join('')]] });
});

test('no coding of a text is shorter than the one found', async () => {
  const piece = fc.constantFrom(...'A B L N 1 _A _B _1 _2 _3 _5 _6 _7 _8 _9 __01 __3A __5'.split(' '));
  const first = fc.constantFrom('A', '1', '_1', '_2', '_3', '_5', '_7', '_9');
  const property = fc.property(first, fc.array(piece, { maxLength: 6 }), (head, rest) => {
    const bytes = packed(head + rest.join(''));
    expect(encodeText(decodeText(bytes)).length).toBeLessThanOrEqual(bytes.length);
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
});

test('any bytes are printable text or an input error', async () => {
  const property = fc.property(
    fc.uint8Array({ maxLength: 8 }),
    fc.constantFrom(decodeText, decodeCall),
    (bytes, decode) => {
      try {
        return /^[ -~]*$/.test(decode(bytes));
      } catch (error) {
        return error instanceof InputError;
      }
    },
  );
  await expect(fc.assert(property, { seed: 3, numRuns: 1500 })).resolves.toBeUndefined();
});
