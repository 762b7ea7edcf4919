// RX37's 37 codes, and the words that they are packed into (coding document, chapters 1 and 2).
import { InputError } from '../../../../src-shared/errors.ts';

const RADIX = 37;
export const SPACE = 0;
/** The code of the digit 0. Codes 1 to 26 are letters, read in the set in force. */
export const ZERO = 27;

export const SETS = {
  1: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  2: 'abcdefghijklmnopqrstuvwxyz',
  3: '!"#$%&\'()*+,-./:;<=>?@[\\]^',
  4: '_`{|}~',
};
const CALL_CHARACTERS = ` ${SETS[1]}0123456789`;

interface WordSize {
  codes: number;
  bytes: number;
}
export const WORD: WordSize = { codes: 3, bytes: 2 };
export const LONG_WORD: WordSize = { codes: 6, bytes: 4 };

export const toHex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex').toUpperCase();

/** Takes either case, spaces, and a `$` or `0x` before each group. */
export function fromHex(text: string): Uint8Array {
  const digits = text.replaceAll(/(?<!\S)(?:\$|0x)|\s/gi, '');
  if (!/^[\dA-F]*$/i.test(digits) || digits.length % 2 !== 0)
    throw new InputError('hex takes two of the digits 0 to 9 and A to F for each byte');
  return Buffer.from(digits, 'hex');
}

/** The last word is filled with spaces. */
export function packCodes(codes: readonly number[], size: WordSize): Uint8Array {
  const words = Math.ceil(codes.length / size.codes);
  const bytes = Buffer.alloc(words * size.bytes);
  for (let word = 0; word < words; word++) {
    let value = 0;
    for (let place = 0; place < size.codes; place++)
      value = value * RADIX + (codes[word * size.codes + place] ?? SPACE);
    bytes.writeUIntBE(value, word * size.bytes, size.bytes);
  }
  return bytes;
}

export function unpackCodes(bytes: Uint8Array, size: WordSize): number[] {
  if (bytes.length % size.bytes !== 0) throw new InputError(`RX37 comes in words of ${size.bytes} bytes`);
  const largest = RADIX ** size.codes - 1;
  const codes: number[] = [];
  for (let at = 0; at < bytes.length; at += size.bytes) {
    const word = bytes.subarray(at, at + size.bytes);
    const value = word.reduce((total, byte) => 256 * total + byte, 0);
    if (value > largest)
      throw new InputError(`${toHex(word)} is above ${largest.toString(16).toUpperCase()}, the largest RX37 word`);
    for (let place = size.codes - 1; place >= 0; place--) codes.push(Math.floor(value / RADIX ** place) % RADIX);
  }
  return codes;
}

/** A call or a locator, in either case. */
export function encodeCall(call: string): Uint8Array {
  if (!/^[A-Za-z0-9 ]{1,6}$/.test(call) || call.trim() === '')
    throw new InputError(`an RX37 call takes 1 to 6 letters and digits, which ${JSON.stringify(call)} is not`);
  return packCodes(
    Array.from(call.toUpperCase(), (character) => CALL_CHARACTERS.indexOf(character)),
    LONG_WORD,
  );
}

export function decodeCall(bytes: Uint8Array): string {
  if (bytes.length !== LONG_WORD.bytes) throw new InputError(`an RX37 call is 4 bytes long, not ${bytes.length}`);
  return unpackCodes(bytes, LONG_WORD)
    .map((code) => CALL_CHARACTERS[code])
    .join('')
    .trimEnd();
}
