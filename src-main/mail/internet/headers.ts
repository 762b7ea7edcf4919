// Changes a message's headers, and leaves every other byte as it was.
import { foldLines } from 'nodemailer/lib/mime-funcs';
import { InputError } from '../../../src-shared/errors.ts';
import { oneLine } from '../message/parse.ts';

/** RFC 5322 §2.2. */
const FIELD_NAME = /^[!-9;-~]+$/;
const LONGEST_LINE_BYTES = 998;
export const LONGEST_HEAD_BYTES = 500_000;

/** `head` has a character for each byte, and ends with its line break. The empty line is in neither part. */
export function splitMessage(raw: Buffer): { head: string; body: Buffer } {
  const text = raw.toString('latin1');
  const gap = /(?<=^|\n)\r?\n/.exec(text);
  if (gap === null) return { head: text === '' || text.endsWith('\n') ? text : `${text}\r\n`, body: Buffer.alloc(0) };
  return { head: text.slice(0, gap.index), body: raw.subarray(gap.index + gap[0].length) };
}

/** Each with its folded lines and its last line break. Text that continues no field would continue one of ours. */
export const fieldsOf = (head: string): string[] =>
  head.split(/(?<=\n)(?![ \t])/).filter((field) => /^[^ \t]/.test(field));

export const nameOfField = (field: string): string => field.split(':', 1)[0]!.trim().toLowerCase();

function formatField(name: string, value: string): string {
  if (!FIELD_NAME.test(name)) throw new InputError(`${JSON.stringify(name)} cannot name a header`);
  const folded = foldLines(`${name}: ${oneLine(value)}`);
  if (folded.split('\r\n').some((line) => Buffer.byteLength(line) > LONGEST_LINE_BYTES)) {
    throw new InputError(`The ${name} header has a word of over ${LONGEST_LINE_BYTES} bytes`);
  }
  return `${folded}\r\n`;
}

/** Every header of each name goes, and those with a value are put first. A value is written as UTF-8, unencoded. */
export function withHeaders(raw: Buffer, headers: Record<string, string | undefined>): Buffer {
  const { head, body } = splitMessage(raw);
  if (head.length > LONGEST_HEAD_BYTES)
    throw new InputError(`The message's headers are over ${LONGEST_HEAD_BYTES / 1000} kB`);
  const names = new Set(Object.keys(headers).map((name) => name.toLowerCase()));
  const added = Object.entries(headers).map(([name, value]) => (value === undefined ? '' : formatField(name, value)));
  const kept = fieldsOf(head).filter((field) => !names.has(nameOfField(field)));
  return Buffer.concat([Buffer.from(added.join('')), Buffer.from(`${kept.join('')}\r\n`, 'latin1'), body]);
}
