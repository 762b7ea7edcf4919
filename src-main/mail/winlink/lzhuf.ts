// LZHUF as B2F uses it: a CRC, the plain length, and then literals and matches in an adaptive Huffman code.
import { setImmediate as breathe } from 'node:timers/promises';
import { InputError } from '../../../src-shared/errors.ts';
import { BitReader, BitWriter } from './bits.ts';
import { HuffmanTree } from './huffman-tree.ts';

export const LZHUF_HEADER_BYTES = 6;
const WINDOW = 2048;
const SHORTEST_MATCH = 3;
const LONGEST_MATCH = 60;
/** Other decoders keep the rest of the window for looking ahead. */
const FARTHEST_MATCH = WINDOW - LONGEST_MATCH;
/** A match's symbol is its length plus this. */
const MATCH_BASE = 256 - SHORTEST_MATCH;
/** The longest match in the fewest bits: 1 for its symbol and 9 for its position. */
const GREATEST_RATIO = (8 * LONGEST_MATCH) / 10;
const MOST_CANDIDATES = 64;
const HASH_BITS = 14;
/** Some milliseconds of work. The thread that runs this also unkeys the transmitter. */
const SLICE_BYTES = 32_768;

/** The canonical code for a position's upper six bits: how many values have 3 bits, how many 4, and so on. */
const UPPER_COUNTS = [1, 3, 8, 12, 24, 16];
const UPPER_LENGTHS = UPPER_COUNTS.flatMap((count, index) => Array.from({ length: count }, () => 3 + index));
/** The value whose code each byte starts with. */
const UPPER_OF_BYTE = UPPER_LENGTHS.flatMap((bits, upper) => Array.from({ length: 256 >> bits }, () => upper));
const UPPER_CODES = UPPER_LENGTHS.map((bits, upper) => UPPER_OF_BYTE.indexOf(upper) >> (8 - bits));

const XMODEM_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let register = byte << 8;
  for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ (register & 0x8000 ? 0x1021 : 0);
  return register;
});

/** CRC-16/XMODEM of all that follows the CRC itself. */
export async function crcOfFile(file: Uint8Array): Promise<number> {
  let register = 0;
  for (let index = 2; index < file.length; index++) {
    if (index % (32 * SLICE_BYTES) === 0) await breathe();
    register = ((register << 8) & 0xffff) ^ XMODEM_TABLE[(register >> 8) ^ file[index]!]!;
  }
  return register;
}

/** Chains the places in the window that start with the same three bytes. */
class Matcher {
  /** Of the last match found. */
  distance = 0;
  private readonly plain: Uint8Array;
  private readonly latest = new Int32Array(1 << HASH_BITS).fill(-WINDOW);
  private readonly earlier = new Int32Array(WINDOW);
  private chained = 0;

  constructor(plain: Uint8Array) {
    this.plain = plain;
  }

  /** The length of the longest match at `at`, which must not go back from call to call. */
  find(at: number): number {
    const { plain, latest, earlier } = this;
    const most = Math.min(LONGEST_MATCH, plain.length - at);
    if (most < SHORTEST_MATCH) return 0;
    for (; this.chained <= at; this.chained++) {
      const from = this.chained;
      const hash = Math.imul((plain[from]! << 16) | (plain[from + 1]! << 8) | plain[from + 2]!, 0x9e3779b1);
      earlier[from % WINDOW] = latest[hash >>> (32 - HASH_BITS)]!;
      latest[hash >>> (32 - HASH_BITS)] = from;
    }
    let best = 0;
    let from = earlier[at % WINDOW]!;
    for (let tries = 0; tries < MOST_CANDIDATES && at - from <= FARTHEST_MATCH && best < most; tries++) {
      let length = 0;
      if (plain[from + best] === plain[at + best])
        while (length < most && plain[from + length] === plain[at + length]) length++;
      if (length > best) {
        best = length;
        this.distance = at - from;
      }
      from = earlier[from % WINDOW]!;
    }
    return best;
  }
}

export async function compress(plain: Uint8Array): Promise<Buffer> {
  const [tree, bits, matcher] = [new HuffmanTree(), new BitWriter(), new Matcher(plain)];
  const encodeSlice = (start: number): number => {
    let at = start;
    while (at < Math.min(plain.length, start + SLICE_BYTES)) {
      const length = matcher.find(at);
      const position = matcher.distance - 1;
      // A literal pays if a longer match starts right after it.
      if (length < SHORTEST_MATCH || matcher.find(at + 1) > length) tree.write(plain[at++]!, bits);
      else {
        tree.write(MATCH_BASE + length, bits);
        bits.write(UPPER_CODES[position >> 6]!, UPPER_LENGTHS[position >> 6]!);
        bits.write(position & 63, 6);
        at += length;
      }
    }
    return at;
  };
  for (let at = encodeSlice(0); at < plain.length; at = encodeSlice(at)) await breathe();

  const file = Buffer.concat([Buffer.alloc(LZHUF_HEADER_BYTES), bits.finish()]);
  file.writeUInt32LE(plain.length, 2);
  file.writeUInt16LE(await crcOfFile(file), 0);
  return file;
}

function readDistance(bits: BitReader): number {
  const byte = bits.read(8);
  const upper = UPPER_OF_BYTE[byte]!;
  const stillToCome = UPPER_LENGTHS[upper]! + 6 - 8;
  const lower = ((byte << stillToCome) | bits.read(stillToCome)) & 63;
  return (((upper << 6) | lower) % WINDOW) + 1;
}

/** Rejects with an `InputError` if the file is damaged, and before any work if it holds over `maxBytes`. */
export async function decompress(file: Buffer, maxBytes: number): Promise<Buffer> {
  if (file.length < LZHUF_HEADER_BYTES) throw new InputError('The compressed message is cut short');
  const size = file.readUInt32LE(2);
  if (size > maxBytes) throw new InputError(`The compressed message would grow to over ${maxBytes} bytes`);
  if (size > GREATEST_RATIO * file.length) throw new InputError('The compressed message is cut short');
  if (file.readUInt16LE(0) !== (await crcOfFile(file))) throw new InputError('The compressed message fails its CRC');

  const [tree, bits] = [new HuffmanTree(), new BitReader(file.subarray(LZHUF_HEADER_BYTES))];
  // It starts with a window of spaces.
  const plain = Buffer.alloc(WINDOW + size, ' ');
  const decodeSlice = (start: number): number => {
    let at = start;
    while (at < Math.min(plain.length, start + SLICE_BYTES)) {
      const symbol = tree.read(bits);
      if (symbol < 256) plain[at++] = symbol;
      else {
        const distance = readDistance(bits);
        const end = Math.min(plain.length, at + symbol - MATCH_BASE);
        for (; at < end; at++) plain[at] = plain[at - distance]!;
      }
    }
    return at;
  };
  for (let at = decodeSlice(WINDOW); at < plain.length; at = decodeSlice(at)) await breathe();
  return plain.subarray(WINDOW);
}
