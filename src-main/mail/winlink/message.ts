// A message as Winlink lays it out: headers, a body of a stated length, and then each file's bytes as they are.
import { isUtf8 } from 'node:buffer';
import { encodeWord } from 'nodemailer/lib/mime-funcs';
import { decodeWords } from 'postal-mime';
import { InputError } from '../../../src-shared/errors.ts';

export interface WinlinkMessage {
  mid: string;
  /** To the minute. Null if it has none that can be read. */
  dateMs: number | null;
  /** A call, or `SMTP:user@host`. */
  from: string;
  to: string[];
  cc: string[];
  subject: string;
  /** The station that it started from. */
  mbo: string;
  text: string;
  files: { name: string; content: Buffer }[];
}

/** What still fits `MAX_MAIL_BYTES` in base64. */
export const MAX_WINLINK_BYTES = 18_000_000;
export const MAX_FILES = 500;
const MAX_HEADER_BYTES = 200_000;
const CRLF = Buffer.from('\r\n');

export const isLatin1 = (text: string): boolean => !/[^\p{ASCII}\u00A0-\u00FF]/u.test(text);

/** Printable ASCII, whatever the text. */
export function headerText(text: string): string {
  if (/^[ -~]*$/.test(text) && !text.includes('=?')) return text;
  const [quoted, base64] = [encodeWord(text, 'Q', 72), encodeWord(text, 'B', 72)];
  return quoted.length <= base64.length ? quoted : base64;
}

function decodeText(bytes: Buffer, charset?: string): string {
  try {
    if (charset !== undefined) return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    // The label is unknown or wrong.
  }
  return new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'windows-1252').decode(bytes);
}

export function writeMessage(message: WinlinkMessage): Buffer {
  const text = message.text.replaceAll(/\r\n?|\n/g, '\r\n') || '\r\n';
  // Every Winlink program reads Latin-1, so UTF-8 is only for text that needs it.
  const isPlain = isLatin1(text);
  const body = Buffer.from(text, isPlain ? 'latin1' : 'utf8');
  const date = new Date(message.dateMs ?? Date.now()).toISOString();
  const headers = [
    `Mid: ${headerText(message.mid)}`,
    `Date: ${date.slice(0, 10).replaceAll('-', '/')} ${date.slice(11, 16)}`,
    'Type: Private',
    `From: ${headerText(message.from)}`,
    ...message.to.map((address) => `To: ${headerText(address)}`),
    ...message.cc.map((address) => `Cc: ${headerText(address)}`),
    `Subject: ${headerText(message.subject)}`,
    `Mbo: ${headerText(message.mbo)}`,
    `Content-Type: text/plain; charset=${isPlain ? 'ISO-8859-1' : 'UTF-8'}`,
    'Content-Transfer-Encoding: 8bit',
    `Body: ${body.length}`,
    ...message.files.map(({ name, content }) => `File: ${content.length} ${headerText(name)}`),
  ];
  const files = message.files.flatMap(({ content }) => [content, CRLF]);
  return Buffer.concat([
    Buffer.from(`${headers.join('\r\n')}\r\n\r\n`),
    body,
    ...(files.length > 0 ? [CRLF] : []),
    ...files,
  ]);
}

function dateOf(text: string): number | null {
  const [, year, month, day, time] = /^(\d{4})[/.-](\d\d)[/.-](\d\d) (\d\d:\d\d)/.exec(text) ?? [];
  const dateMs = year === undefined ? NaN : Date.parse(`${year}-${month}-${day}T${time}Z`);
  return Number.isNaN(dateMs) ? null : dateMs;
}

/** Throws an `InputError` unless every byte is accounted for. The texts that it gives are not yet safe for any use. */
export function readMessage(bytes: Buffer): WinlinkMessage {
  const headerEnd = bytes.subarray(0, MAX_HEADER_BYTES).indexOf('\r\n\r\n');
  if (headerEnd < 0) throw new InputError(`its headers do not end within ${MAX_HEADER_BYTES / 1000} kB`);
  const lines = decodeText(bytes.subarray(0, headerEnd)).split(/\r\n(?![ \t])/);
  const all = (name: string): string[] =>
    lines
      .filter((line) => line.slice(0, name.length + 1).toLowerCase() === `${name}:`)
      .map((line) => decodeWords(line.slice(name.length + 1).replaceAll('\r\n', '')).trim());
  const first = (name: string): string => all(name)[0] ?? '';

  let at = headerEnd + 4;
  const section = (size: string): Buffer => {
    if (!/^\d+$/.test(size) || at + Number(size) > bytes.length) throw new InputError('a stated length is wrong');
    const content = bytes.subarray(at, at + Number(size));
    at += content.length;
    if (bytes.subarray(at, at + 2).equals(CRLF)) at += 2;
    else if (at < bytes.length) throw new InputError('a stated length is wrong');
    return content;
  };
  const text = decodeText(section(first('body')), /charset="?([\w-]+)/i.exec(first('content-type'))?.[1]);
  if (all('file').length > MAX_FILES) throw new InputError(`it has more than ${MAX_FILES} files`);
  const files = all('file').map((value) => {
    const [size = '', ...name] = value.split(' ');
    return { name: name.join(' '), content: section(size) };
  });
  if (bytes.subarray(at).some((byte) => byte > 0x20)) throw new InputError('there is more after its last part');
  return {
    mid: first('mid'),
    dateMs: dateOf(first('date')),
    from: first('from'),
    to: all('to'),
    cc: all('cc'),
    subject: first('subject'),
    mbo: first('mbo'),
    text,
    files,
  };
}
