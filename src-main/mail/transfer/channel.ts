// Carries items over a byte stream in records, each authenticated and in order, and encrypted where that is allowed.
import type { Duplex } from 'node:stream';
import Cipher from 'noise-handshake/cipher.js';
import { LinkStream } from '../../modes/link/stream.ts';
import type { ByteReader } from '../byte-reader.ts';
import { decodeItems, encodeItem, TransferError, type Item } from './items.ts';

const TAG_BYTES = 16;
const NOTHING = Buffer.alloc(0);

export interface Medium {
  isEncrypted: boolean;
  /** A record that a break cuts short is sent again, so it is small where bytes are dear. */
  recordBytes: number;
  /** After this much, the other end gets a turn. */
  flightBytes: number;
}

export const BY_TCP: Medium = { isEncrypted: true, recordBytes: 32_000, flightBytes: Infinity };

/** Amateurs may sign what they send, but not hide it (Radio Regulations §25.2A). */
export const byRadio = (service: 'amateur' | 'maritime'): Medium => ({
  isEncrypted: service === 'maritime',
  recordBytes: 1000,
  flightBytes: 64_000,
});

/** Resolves when the stream has room for more. */
export function write(stream: Duplex, bytes: Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(stream.errored ?? new Error('The connection ended too early'));
    stream.once('close', fail).write(bytes, (error) => {
      stream.off('close', fail);
      if (error) fail();
      else resolve();
    });
  });
}

export const lengthBytes = (length: number): Buffer => Buffer.of(length >> 8, length & 0xff);

/** Saves a radio link from finding out for itself that the other end is to speak. */
export function handOver(stream: Duplex): void {
  if (!(stream instanceof LinkStream)) return;
  if (stream.isSending) stream.handOver();
  else stream.once('change', () => handOver(stream));
}

export class Channel {
  readonly stream: Duplex;
  readonly medium: Medium;
  private readonly reader: ByteReader;
  private readonly sealer: Cipher;
  private readonly opener: Cipher;
  private body = NOTHING;

  constructor(stream: Duplex, reader: ByteReader, keys: { tx: Buffer; rx: Buffer }, medium: Medium) {
    this.stream = stream;
    this.reader = reader;
    this.medium = medium;
    this.sealer = new Cipher(keys.tx);
    this.opener = new Cipher(keys.rx);
  }

  /** In the record that is being filled. */
  get roomBytes(): number {
    return this.medium.recordBytes - this.body.length;
  }

  /** Sends the record once it is full. An item is never split, so a record may run over by one. */
  async put(item: Item): Promise<void> {
    this.body = Buffer.concat([this.body, encodeItem(item)]);
    if (this.roomBytes <= 0) await this.flush();
  }

  async flush(): Promise<void> {
    const { body, sealer } = this;
    if (body.length === 0) return;
    this.body = NOTHING;
    const sealed = this.medium.isEncrypted ? [sealer.encrypt(body)] : [body, sealer.encrypt(NOTHING, body)];
    await write(this.stream, Buffer.concat([lengthBytes(body.length), ...sealed]));
  }

  /** The items of the next record. */
  async take(): Promise<Item[]> {
    const length = (await this.reader.read(2)).readUInt16BE();
    if (length > 2 * this.medium.recordBytes)
      throw new TransferError('The other station sent a record that is too long');
    return decodeItems(this.open(await this.reader.read(length + TAG_BYTES)));
  }

  /** Nothing depends on how the stream ends after this. */
  async hangUp(isOursToEnd: boolean): Promise<void> {
    if (isOursToEnd) this.stream.end();
    await this.reader.discardRest();
  }

  private open(record: Buffer): Buffer {
    try {
      if (this.medium.isEncrypted) return this.opener.decrypt(record);
      const body = record.subarray(0, -TAG_BYTES);
      this.opener.decrypt(record.subarray(-TAG_BYTES), body);
      return body;
    } catch {
      throw new TransferError('The exchange was altered or replayed on its way, and is refused');
    }
  }
}
