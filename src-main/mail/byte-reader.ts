// Takes bytes and lines from a stream as they are asked for. What is not asked for holds the other end off.
import { finished, type Readable } from 'node:stream';
import { InputError } from '../../src-shared/errors.ts';

const CR = 0x0d;
const LF = 0x0a;
const ENDED = 'The connection ended too early';

/**
 * One read at a time. All that has arrived can be read; after that a read rejects, with the stream's own error if it
 * failed. It reads ahead by one chunk, so a stream has one reader for life.
 */
export class ByteReader {
  private readonly stream: Readable;
  private chunk: Buffer = Buffer.alloc(0);
  private failure: Error | null = null;
  private wake: (() => void) | null = null;
  private isAfterCr = false;

  constructor(stream: Readable) {
    this.stream = stream;
    stream.on('readable', () => this.wake?.());
    finished(stream, { writable: false }, (error) => {
      this.failure = !error || error.code === 'ERR_STREAM_PREMATURE_CLOSE' ? new Error(ENDED) : error;
      this.wake?.();
    });
  }

  /** Exactly `count` bytes. Memory is taken only as they arrive. */
  async read(count: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let left = count; left > 0;) {
      const part = await this.readSome(left);
      parts.push(part);
      left -= part.length;
    }
    return Buffer.concat(parts);
  }

  /** At least one byte, and at most `most`. */
  async readSome(most: number): Promise<Buffer> {
    await this.fill();
    this.isAfterCr = false;
    return this.take(most);
  }

  /** As UTF-8, without its CR, LF or CRLF. It does not wait for an LF after a CR: the next `readLine` drops that. */
  async readLine(maxBytes: number): Promise<string> {
    const parts: Buffer[] = [];
    for (let length = 0; ;) {
      await this.fill();
      if (this.isAfterCr && this.chunk[0] === LF) this.take(1);
      const end = this.chunk.findIndex((byte) => byte === CR || byte === LF);
      const part = this.take(end < 0 ? Infinity : end);
      parts.push(part);
      length += part.length;
      if (length > maxBytes) throw new InputError(`The other station sent a line of over ${maxBytes} bytes`);
      this.isAfterCr = end >= 0 && this.take(1)[0] === CR;
      if (end >= 0) return Buffer.concat(parts).toString();
    }
  }

  /** Throws away all that comes, until the stream ends in whatever way. A stream with unread bytes does not close. */
  async discardRest(): Promise<void> {
    while (await this.hasMore()) this.take(Infinity);
  }

  private take(most: number): Buffer {
    const taken = this.chunk.subarray(0, most);
    this.chunk = this.chunk.subarray(taken.length);
    return taken;
  }

  private async fill(): Promise<void> {
    if (!(await this.hasMore())) throw this.failure;
  }

  private async hasMore(): Promise<boolean> {
    while (this.chunk.length === 0) {
      const chunk: unknown = this.stream.read();
      if (Buffer.isBuffer(chunk)) this.chunk = chunk;
      else if (this.failure === null) await new Promise<void>((resolve) => (this.wake = resolve));
      else return false;
    }
    return true;
  }
}
