// Chat and files in one byte stream. Text goes as it is, in UTF-8, so that any terminal can be the other end. A file
// goes in records between the lines: the byte 01, a letter, two bytes of length (high first) and that many bytes.
import { StringDecoder } from 'node:string_decoder';

const MARK = 0x01;
/** The header, in JSON; a piece of the file; the sender has given it up. */
const KINDS = ['F', 'D', 'X'] as const;
const HEAD_BYTES = 4;
const LONGEST_LINE = 4000;

export type RecordKind = (typeof KINDS)[number];
export type Parsed = { kind: 'line'; text: string } | { kind: RecordKind; bytes: Buffer };

export const withoutControls = (text: string): string => text.replaceAll(/[^\P{Cc}\t]/gu, '');

export function record(kind: RecordKind, bytes: Uint8Array): Buffer {
  return Buffer.concat([Uint8Array.of(MARK, kind.codePointAt(0)!, bytes.length >> 8, bytes.length), bytes]);
}

export class RecordReader {
  private readonly decoder = new StringDecoder();
  private held: Buffer = Buffer.alloc(0);
  private line = '';

  *push(chunk: Uint8Array): Generator<Parsed> {
    this.held = Buffer.concat([this.held, chunk]);
    while (this.held.length > 0) {
      const { held } = this;
      const kind = held[0] === MARK ? KINDS.find((each) => each.codePointAt(0) === held[1]) : undefined;
      if (held[0] === MARK && held.length < (kind === undefined ? 2 : HEAD_BYTES)) return;
      const next = held.indexOf(MARK, 1);
      const end = kind === undefined ? (next < 0 ? held.length : next) : HEAD_BYTES + held.readUInt16BE(2);
      if (held.length < end) return;
      this.held = held.subarray(end);
      if (kind === undefined) yield* this.addText(held.subarray(0, end));
      else yield { kind, bytes: held.subarray(HEAD_BYTES, end) };
    }
  }

  /** A line that has no end, such as a prompt. */
  *flush(): Generator<Parsed> {
    const text = withoutControls(this.line);
    this.line = '';
    if (text !== '') yield { kind: 'line', text };
  }

  private *addText(bytes: Buffer): Generator<Parsed> {
    for (const [index, part] of this.decoder
      .write(bytes)
      .split(/[\r\n]/)
      .entries()) {
      if (index > 0) yield* this.flush();
      this.line += part;
    }
    if (this.line.length > LONGEST_LINE) yield* this.flush();
  }
}
