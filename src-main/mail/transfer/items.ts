// What the two ends of a mail exchange say to each other, and its bytes. docs/mail-transfer.md describes each item.
import { InputError } from '../../../src-shared/errors.ts';

export const HASH_BYTES = 32;
export const REF_BYTES = 8;

/** An item's code is its place here, so new ones go at the end. */
const LAYOUTS = {
  more: {},
  over: {},
  last: {},
  mail: { hash: 'hash', sizeBytes: 'count', offset: 'count' },
  data: { bytes: 'bytes' },
  ask: { ref: 'ref' },
  have: { ref: 'ref', offset: 'count' },
  done: { ref: 'ref' },
  refuse: { ref: 'ref', reason: 'text' },
  offer: { ref: 'ref', sizeBytes: 'count', from: 'text', to: 'text', subject: 'text' },
  seen: { ref: 'ref' },
  want: { ref: 'ref' },
  drop: { ref: 'ref' },
  gone: { ref: 'ref' },
  limit: { sizeBytes: 'count' },
  position: { fromSouthPole: 'count', fromDateLine: 'count', utcSeconds: 'count' },
  open: { id: 'count', destination: 'text' },
  chunk: { id: 'count', bytes: 'bytes' },
  close: { id: 'count', reason: 'text' },
} as const;

type Layouts = typeof LAYOUTS;
type Kind = 'count' | 'bytes' | 'text' | 'hash' | 'ref';
/** Hashes and refs are in hex. */
type Value<K> = K extends 'count' ? number : K extends 'bytes' ? Buffer : string;
export type ItemOf<T extends keyof Layouts> = { type: T } & { -readonly [F in keyof Layouts[T]]: Value<Layouts[T][F]> };
export type Item = { [T in keyof Layouts]: ItemOf<T> }[keyof Layouts];

const TABLE: [string, Record<string, Kind>][] = Object.entries(LAYOUTS);
const LONGEST_COUNT_BYTES = 6;

/** The other end has broken the protocol, or is not who it says. */
export class TransferError extends Error {
  override readonly name = 'TransferError';
}

export const refOf = (hash: string): string => hash.slice(0, 2 * REF_BYTES);

/** LEB128. */
export function countBytes(count: number): Buffer {
  const bytes: number[] = [];
  for (; count >= 128; count = Math.floor(count / 128)) bytes.push(128 + (count % 128));
  return Buffer.from([...bytes, count]);
}

export const counted = (bytes: Buffer): Buffer => Buffer.concat([countBytes(bytes.length), bytes]);

export class Cursor {
  private rest: Buffer;

  constructor(bytes: Buffer) {
    this.rest = bytes;
  }

  get isAtEnd(): boolean {
    return this.rest.length === 0;
  }

  take(length: number): Buffer {
    if (length > this.rest.length) throw new InputError('The data are cut short');
    const taken = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return taken;
  }

  count(): number {
    for (let place = 0, count = 0; place < LONGEST_COUNT_BYTES; place++) {
      const byte = this.take(1)[0]!;
      count += (byte % 128) * 128 ** place;
      if (byte < 128) return count;
    }
    throw new InputError('The data hold a number that is too large');
  }

  counted(): Buffer {
    return this.take(this.count());
  }
}

function encodeField(kind: Kind, value: string | number | Buffer): Buffer {
  if (typeof value === 'number') return countBytes(value);
  if (typeof value !== 'string') return counted(value);
  return kind === 'text' ? counted(Buffer.from(value)) : Buffer.from(value, 'hex');
}

function decodeField(kind: Kind, cursor: Cursor): string | number | Buffer {
  if (kind === 'count') return cursor.count();
  if (kind === 'bytes') return cursor.counted();
  if (kind === 'text') return cursor.counted().toString();
  return cursor.take(kind === 'hash' ? HASH_BYTES : REF_BYTES).toString('hex');
}

export function encodeItem(item: Item): Buffer {
  const code = TABLE.findIndex(([type]) => type === item.type);
  const values: Record<string, string | number | Buffer> = item;
  const fields = Object.entries(TABLE[code]![1]).map(([name, kind]) => encodeField(kind, values[name]!));
  return Buffer.concat([Buffer.of(code), ...fields]);
}

export function decodeItems(bytes: Buffer): Item[] {
  const items: Item[] = [];
  for (const cursor = new Cursor(bytes); !cursor.isAtEnd;) {
    const [type, layout] = TABLE[cursor.take(1)[0]!] ?? [];
    if (layout === undefined) throw new TransferError('The other station sent an item that this version does not know');
    const fields = Object.entries(layout).map(([name, kind]) => [name, decodeField(kind, cursor)]);
    items.push({ type, ...Object.fromEntries(fields) });
  }
  return items;
}
