// Tells a sender that a message did not arrive (RFC 3464). It may have to cross the radio link, so it is small.
import { randomBytes } from 'node:crypto';
import { decodeWords } from 'postal-mime';
import MimeNode from 'nodemailer/lib/mime-node';
import { newMessageId } from '../message/compose.ts';
import type { Letter } from '../message/letter.ts';
import { oneLine } from '../message/parse.ts';
import { fieldsOf, LONGEST_HEAD_BYTES, nameOfField, splitMessage } from './headers.ts';

export interface Failure {
  address: string;
  reason: string;
}

const QUOTED_HEADERS = ['date', 'subject', 'message-id'];
const LONGEST_QUOTE = 900;
const LONGEST_REASON = 300;
const LONGEST_SUBJECT = 100;

const shortened = (text: string, most: number): string => oneLine(text).slice(0, most).toWellFormed();

/** A delivery status is ASCII (RFC 3464 §2.1); other addresses are escaped as in RFC 6533 §3. */
function statusOf({ address, reason }: Failure): string {
  const escaped = address.replaceAll(/[^!-*,-<>-[\]-~]/gu, (each) => {
    return `\\x{${each.codePointAt(0)!.toString(16).toUpperCase().padStart(2, '0')}}`;
  });
  const reply = /\b[45]\d\d[ -].*/.exec(reason)?.[0].replaceAll(/[^ -~]/g, '?');
  return [
    `Final-Recipient: ${/^[!-~]*$/.test(address) ? `rfc822; ${address}` : `utf-8; ${escaped}`}`,
    'Action: failed',
    `Status: ${/(?<![\d.])[45]\.[0-7]\.\d{1,3}(?![\d.])/.exec(reason)?.[0] ?? '5.0.0'}`,
    ...(reply === undefined ? [] : [`Diagnostic-Code: smtp; ${reply}`]),
  ].join('\r\n');
}

/** There is none for a bounce, or two servers could answer each other for ever (RFC 5321 §6.1). */
export async function bounceFor(
  letter: Letter,
  failures: Failure[],
  { domain, nowMs }: { domain: string; nowMs: number },
): Promise<Letter | undefined> {
  if (letter.from === '' || failures.length === 0) return undefined;
  const told = failures.map(({ address, reason }) => ({
    address: oneLine(address),
    reason: shortened(reason, LONGEST_REASON),
  }));
  const fields = fieldsOf(splitMessage(letter.raw.subarray(0, LONGEST_HEAD_BYTES)).head);
  const quote = (name: string): string => {
    const field = fields.find((each) => nameOfField(each) === name) ?? '';
    return shortened(Buffer.from(field.replaceAll(/\r?\n/g, ''), 'latin1').toString(), LONGEST_QUOTE);
  };
  const subject = shortened(decodeWords(quote('subject').replace(/^[^:]*:/, '')), LONGEST_SUBJECT);
  const messageId = /<[^<>\s]+>/.exec(quote('message-id'))?.[0];

  const report = new MimeNode('multipart/report; report-type=delivery-status', {
    baseBoundary: randomBytes(4).toString('hex'),
  });
  report.setHeader({
    From: `postmaster@${domain}`,
    To: letter.from,
    Subject: subject === '' ? 'Not delivered' : `Not delivered: ${subject}`,
    Date: new Date(nowMs),
    'Message-ID': newMessageId(domain),
    'Auto-Submitted': 'auto-replied',
    ...(messageId !== undefined && { References: messageId }),
  });
  const addPart = (type: string, lines: string[]): unknown =>
    report.createChild(type).setContent(`${lines.join('\r\n')}\r\n`);
  addPart('text/plain', [
    'Your message could not be delivered to:',
    ...told.map(({ address, reason }) => `\r\n${address}\r\n  ${reason}`),
  ]);
  const status = [`Reporting-MTA: dns; ${oneLine(domain)}`, ...told.map(statusOf)].join('\r\n\r\n');
  report.createChild('message/delivery-status').setRaw(`Content-Type: message/delivery-status\r\n\r\n${status}\r\n`);
  addPart('text/rfc822-headers', QUOTED_HEADERS.map(quote).filter(Boolean));
  return { from: '', to: [letter.from], raw: await report.build() };
}
