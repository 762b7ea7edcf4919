import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { compress, crcOfFile, decompress } from '../../src-main/mail/winlink/lzhuf.ts';
import { InputError } from '../../src-shared/errors.ts';
import { randomBytes } from '../support/links.ts';

const LIMIT = 1_000_000;

async function withRightCrc(file) {
  file.writeUInt16LE(await crcOfFile(file), 0);
  return file;
}

async function survives(plain) {
  return (await decompress(await compress(plain), plain.length)).equals(plain);
}

test.each([
  ['\n', '0e8f01000000cb00'],
  ['foo', 'b64703000000f97ef100'],
])("%j is coded as in wl2k-go's vectors", async (text, hex) => {
  expect((await compress(Buffer.from(text))).toString('hex')).toBe(hex);
  expect((await decompress(Buffer.from(hex, 'hex'), LIMIT)).toString()).toBe(text);
});

test('any mixture of bytes and repeats comes back', async () => {
  const piece = fc
    .tuple(fc.uint8Array({ minLength: 1, maxLength: 70 }), fc.nat(400))
    .map(([bytes, length]) => Buffer.alloc(length, bytes));
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 20 }), async (pieces) => {
    expect(await survives(Buffer.concat(pieces))).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a repeat is used up to 1988 bytes back, and not beyond', async () => {
  const sizeWithPeriod = async (period) => {
    const plain = Buffer.alloc(3 * period, randomBytes(period, new Random(period)));
    expect(await survives(plain)).toBe(true);
    return (await compress(plain)).length;
  };
  expect(await sizeWithPeriod(1988)).toBeLessThan(2400);
  for (const period of [1989, 2048]) expect(await sizeWithPeriod(period)).toBeGreaterThan(5900);
});

test('the most and the least compressible, and the most uneven, come back through rebuilds of the tree', async () => {
  const random = new Random(2);
  const uneven = Buffer.from(Uint8Array.from({ length: 200_000 }, () => -12 * Math.log(1 - random.uniform())));
  for (const plain of [Buffer.alloc(0), Buffer.alloc(2_500_000), Buffer.from(randomBytes(100_000, random)), uneven])
    expect(await survives(plain)).toBe(true);
});

test('a bomb is refused by its header, before its CRC is looked at', async () => {
  const file = (await compress(Buffer.alloc(LIMIT + 1))).fill(0, 0, 2);
  await expect(decompress(file, LIMIT)).rejects.toThrow('would grow to over 1000000 bytes');
  await expect(decompress(file.subarray(0, 100), Infinity)).rejects.toThrow('cut short');
  await expect(decompress(file, Infinity)).rejects.toThrow('fails its CRC');
});

test('every flipped bit and every cut is refused', async () => {
  const file = await compress(Buffer.from('Gale warning, gale warning'));
  for (let bit = 0; bit < 8 * file.length; bit++) {
    const damaged = Buffer.from(file);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    await expect(decompress(damaged, LIMIT)).rejects.toThrow(InputError);
  }
  for (let length = 0; length < file.length; length++) {
    const cut = Buffer.from(file.subarray(0, length));
    await expect(decompress(length < 2 ? cut : await withRightCrc(cut), LIMIT)).rejects.toThrow('cut short');
  }
});

test('noise with a right CRC gives the stated length or a refusal', async () => {
  const random = new Random(3);
  const outcomes = new Set();
  for (let trial = 0; trial < 1000; trial++) {
    const file = Buffer.from(randomBytes(6 + Math.floor(random.between(0, 300)), random));
    const size = Math.floor(2 ** random.between(0, random.pick([12, 32])));
    file.writeUInt32LE(size, 2);
    const result = await decompress(await withRightCrc(file), LIMIT).catch((error) => error);
    outcomes.add(result instanceof InputError ? 'refused' : result.length === size ? 'whole' : result);
  }
  expect(outcomes).toEqual(new Set(['refused', 'whole']));
});
