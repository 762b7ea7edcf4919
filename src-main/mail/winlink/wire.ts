// The stream as B2F sees it: lines that end in CR, comments, and errors that start with stars.
import type { Duplex } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { ByteReader } from '../byte-reader.ts';
import { oneLine } from '../message/parse.ts';

const MAX_LINE_BYTES = 4096;
/** Of greeting or comment in a row. A server may list every message that is waiting. */
const MAX_IDLE_LINES = 2000;

/** The other station has broken the protocol. It is told so, in these words. */
export class B2fError extends Error {
  override readonly name = 'B2fError';
}

/** What the other station has sent, fit for an error message. */
export const quoted = (line: string): string => `"${oneLine(line).slice(0, 200)}"`;

export const complaintIn = (line: string): Error =>
  new Error(`The other station says ${quoted(line.replace(/^\*+/, ''))}`);

/** What makes the bytes add up to 0, modulo 256. */
export const checksumOf = (bytes: Uint8Array): number => -bytes.reduce((total, byte) => total + byte, 0) & 0xff;

export class Wire {
  readonly reader: ByteReader;
  private readonly stream: Duplex;
  private putBack: string | null = null;

  constructor(stream: Duplex, reader: ByteReader) {
    this.stream = stream;
    this.reader = reader;
  }

  /** It never waits, so a radio link has the whole turn at once. A failure shows at the next read. */
  write(bytes: Uint8Array, onTaken?: () => void): void {
    if (!this.stream.writable) return;
    this.stream.write(bytes, (error) => {
      if (!error) onTaken?.();
    });
  }

  say(...lines: string[]): void {
    this.write(Buffer.from(lines.map((line) => `${line}\r`).join('')));
  }

  /** Lines that are not empty, for as long as the caller takes them, within the limit. */
  async *lines(): AsyncGenerator<string, never> {
    for (let count = 0; count < MAX_IDLE_LINES; count++) {
      const line = this.putBack ?? (await this.reader.readLine(MAX_LINE_BYTES));
      this.putBack = null;
      if (line.trim() !== '') yield line;
    }
    throw new B2fError(`Over ${MAX_IDLE_LINES} lines came without a command`);
  }

  unread(line: string): void {
    this.putBack = line;
  }

  /** The next line that is not a comment. */
  async command(): Promise<string> {
    for (const lines = this.lines(); ;) {
      const { value: line } = await lines.next();
      if (line.startsWith('***')) throw complaintIn(line);
      if (!line.startsWith(';')) return line;
    }
  }

  /** Resolves once the last words have gone, or cannot. */
  async hangUp(): Promise<void> {
    void this.reader.discardRest();
    this.stream.end();
    await finished(this.stream, { readable: false }).catch(() => {});
  }
}
