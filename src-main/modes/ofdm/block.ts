// The blocks of a long burst (M.1798 §3, "ISS block format").
import { withCrc } from '../link/bytes.ts';
import { RECEIPT_MARK } from './choices.ts';

export const LAST_SEQUENCE = 2047;
const CONTROL_LENGTH = 31;
const IDLE_FILL = 0xaa;
const CONTROL_CODES = { over: 0x86, end: 0x98, myCall: 0xe0 } as const;
const SELCAL_DIGITS = 9;

export type Content =
  | { type: 'data'; bytes: Uint8Array }
  | { type: 'receipt'; lastSequence: number }
  | { type: 'myCall'; selcal: string }
  | { type: 'over' }
  | { type: 'end' };

/** Sequence 0 is a filler. */
export type Block = Content & { sequence: number };

export const FILLER: Block = { sequence: 0, type: 'data', bytes: new Uint8Array(0) };

/** Blocks are counted from 0 without end; their numbers run from 1 to 2047 and round again. */
export const sequenceOf = (count: number): number => ((count + LAST_SEQUENCE) % LAST_SEQUENCE) + 1;

/** The count nearest to `near` that has this number. */
export function countOf(sequence: number, near: number): number {
  const ahead = (sequence - sequenceOf(near) + LAST_SEQUENCE) % LAST_SEQUENCE;
  return near + (2 * ahead > LAST_SEQUENCE ? ahead - LAST_SEQUENCE : ahead);
}

/** Two digits a byte; the half byte that is left over holds `last`. */
export const packSelcal = (selcal: string, last: number): Uint8Array => Buffer.from(selcal + last.toString(16), 'hex');

export function unpackSelcal(bytes: Uint8Array): string | null {
  const digits = Buffer.from(bytes).toString('hex').slice(0, SELCAL_DIGITS);
  return /^\d+$/.test(digits) ? digits : null;
}

function lengthAndBytes(block: Block): [number, ArrayLike<number>] {
  switch (block.type) {
    case 'data':
      return [block.bytes.length, block.bytes];
    case 'receipt':
      return [0, [...RECEIPT_MARK, block.lastSequence >> 8, block.lastSequence & 0xff]];
    case 'myCall':
      return [CONTROL_LENGTH, [CONTROL_CODES.myCall, ...packSelcal(block.selcal, 0)]];
    default:
      return [CONTROL_LENGTH, [CONTROL_CODES[block.type]]];
  }
}

export function packBlock(block: Block, dataBytes: number): Uint8Array {
  const [length, bytes] = lengthAndBytes(block);
  const header = (block.sequence << 5) | length;
  const body = new Uint8Array(2 + dataBytes).fill(IDLE_FILL);
  body.set([header >> 8, header & 0xff]);
  body.set(bytes, 2);
  return withCrc(body);
}

function controlIn(data: Uint8Array): Content | null {
  if (data[0] === CONTROL_CODES.over) return { type: 'over' };
  if (data[0] === CONTROL_CODES.end) return { type: 'end' };
  const selcal = data[0] === CONTROL_CODES.myCall ? unpackSelcal(data.subarray(1)) : null;
  return selcal === null ? null : { type: 'myCall', selcal };
}

function contentIn(data: Uint8Array, length: number): Content | null {
  if (length === CONTROL_LENGTH) return controlIn(data);
  if (length === 0 && RECEIPT_MARK.every((byte, index) => data[index] === byte))
    return { type: 'receipt', lastSequence: (data[RECEIPT_MARK.length]! << 8) | data[RECEIPT_MARK.length + 1]! };
  return length > data.length ? null : { type: 'data', bytes: data.slice(0, length) };
}

/** For bytes whose CRC holds. Null for what no station sends. */
export function unpackBlock(bytes: Uint8Array): Block | null {
  const header = (bytes[0]! << 8) | bytes[1]!;
  if (header >> 5 === 0) return FILLER;
  const content = contentIn(bytes.subarray(2, -2), header & 31);
  return content && { ...content, sequence: header >> 5 };
}
