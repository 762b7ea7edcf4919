// Takes the base64 out of a message and puts it back to the byte, so that attachments cross the air at their own size.
import { InputError } from '../../../src-shared/errors.ts';
import { TOO_LARGE } from '../../../src-shared/mail/limits.ts';
import { countBytes, counted, Cursor } from './items.ts';

const NARROWEST = 40;
const WIDEST = 1000;
const BASE64_LINE = /^[A-Za-z0-9+/]+={0,2}$/;

function wrap(binary: Buffer, width: number): Buffer {
  const text = Buffer.from(binary.toString('base64'), 'latin1');
  const lines = Buffer.alloc(text.length + 2 * Math.ceil(text.length / width));
  for (let from = 0, to = 0; from < text.length; from += width) {
    to += text.copy(lines, to, from, Math.min(text.length, from + width));
    to += lines.write('\r\n', to);
  }
  return lines;
}

/** Where the lines of base64 that begin at `start` end: all of one width, but for the last. */
function endOfRun(text: string, start: number, width: number): number {
  for (let end = start; ;) {
    const line = text.slice(end, Math.max(end, text.indexOf('\r\n', end)));
    if (line.length > width || line.length % 4 !== 0 || !BASE64_LINE.test(line)) return end;
    end += line.length + 2;
    if (line.length < width || line.endsWith('=')) return end;
  }
}

/** Counted text, then a width and counted binary, over and over. */
export function withoutBase64(message: Buffer): Buffer {
  const text = message.toString('latin1');
  const parts: Buffer[] = [];
  let kept = 0;
  for (let start = 0, lineEnd; (lineEnd = text.indexOf('\r\n', start)) >= 0;) {
    const width = lineEnd - start;
    const end = width >= NARROWEST && width <= WIDEST ? endOfRun(text, start, width) : start;
    const binary = end > start ? Buffer.from(text.slice(start, end), 'base64') : null;
    if (binary !== null && wrap(binary, width).equals(message.subarray(start, end))) {
      parts.push(counted(message.subarray(kept, start)), countBytes(width), counted(binary));
      kept = end;
    }
    start = Math.max(end, lineEnd + 2);
  }
  return Buffer.concat([...parts, counted(message.subarray(kept))]);
}

export function withBase64(flat: Buffer, mostBytes: number): Buffer {
  const cursor = new Cursor(flat);
  const parts = [cursor.counted()];
  for (let length = 0; !cursor.isAtEnd;) {
    const [width, binary, text] = [cursor.count(), cursor.counted(), cursor.counted()];
    if (width < NARROWEST || 4 * binary.length < 3 * width - 8) throw new InputError('The message is damaged');
    const lines = wrap(binary, width);
    length += lines.length + text.length;
    if (length > mostBytes) throw new InputError(TOO_LARGE);
    parts.push(lines, text);
  }
  return Buffer.concat(parts);
}
