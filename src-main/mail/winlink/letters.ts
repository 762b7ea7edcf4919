// Turns MIME letters into Winlink messages, and back.
import { createHash } from 'node:crypto';
import { domainToASCII } from 'node:url';
import { InputError } from '../../../src-shared/errors.ts';
import {
  domainOf,
  isAddress,
  localPartOf,
  ONBOARD_DOMAIN,
  WINLINK_DOMAIN,
  type Person,
} from '../../../src-shared/mail/addresses.ts';
import { composeMail, type Composition } from '../message/compose.ts';
import type { Letter } from '../message/letter.ts';
import { parseMail, type ParsedMail } from '../message/parse.ts';
import { headerText, isLatin1, MAX_FILES, MAX_WINLINK_BYTES, readMessage, type WinlinkMessage } from './message.ts';

/** Both as they stand in the header. */
const LONGEST_SUBJECT = 128;
const LONGEST_FILE_NAME = 255;
/** Compressed. What Winlink's servers are said to take; stations among themselves have no such limit. */
const SERVER_LIMIT_BYTES = 120_000;
/** A longer one becomes a file. Millions of short lines would hold the thread for seconds, and take a gigabyte. */
const LONGEST_TEXT = 1_000_000;
const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const UNKNOWN_SENDER = `unknown@${WINLINK_DOMAIN}`;
export const TOO_LARGE_FOR_WINLINK = `Winlink mail is limited to ${MAX_WINLINK_BYTES / 1e6} MB and ${MAX_FILES} files`;

/** The message ID (MID) of a queued mail. Blind copies are messages of their own, numbered from 1. */
export function winlinkIdOf(seed: string, copy = 0): string {
  const digest = createHash('sha256').update(`${copy} ${seed}`).digest();
  return Array.from(digest.subarray(0, 12), (byte) => BASE32[byte % 32]).join('');
}

/** Null for an address that Winlink cannot hold. */
function toWinlinkAddress(address: string): string | null {
  const [name, domain] = [localPartOf(address), domainToASCII(domainOf(address))];
  if (!isAddress(`${name}@${domain}`) || headerText(name) !== name) return null;
  return domain === WINLINK_DOMAIN && /^[a-z\d/-]+$/i.test(name) ? name.toUpperCase() : `SMTP:${name}@${domain}`;
}

function fromWinlinkAddress(text: string): Person[] {
  const bare = text.replace(/^SMTP:\s*/i, '');
  const address = bare.includes('@') ? bare : `${bare.toUpperCase()}@${WINLINK_DOMAIN}`;
  return isAddress(address) ? [{ name: '', address }] : [];
}

/** As much of the text's start, or of its end, as fits a header of that length. */
function fitted(text: string, length: number, kept: 'start' | 'end'): string {
  const characters = Array.from(kept === 'start' ? text.slice(0, 2 * length) : text.slice(-2 * length));
  const part = (count: number): string =>
    (kept === 'start' ? characters.slice(0, count) : characters.slice(characters.length - count)).join('').trim();
  let [fitting, tooMany] = [0, characters.length + 1];
  for (let count = characters.length; count > fitting; count = (fitting + tooMany) >> 1) {
    if (headerText(part(count)).length <= length) fitting = count;
    else tooMany = count;
  }
  return part(fitting);
}

/**
 * Winlink has no envelope: all who get a message are named in it. So the first message is for the recipients whom the
 * letter names, and each of the others gets a copy alone. Rejects with an `InputError` for what cannot be carried.
 */
export async function toWinlink(letter: Letter, seed: string, myCall: string): Promise<WinlinkMessage[]> {
  const mail = await parseMail(letter.raw);
  if (mail.attachments.length > MAX_FILES) throw new InputError(TOO_LARGE_FOR_WINLINK);
  const recipients = new Set<string>();
  for (const address of letter.to) {
    const recipient = toWinlinkAddress(address);
    if (recipient === null) throw new InputError(`Winlink cannot carry the address ${JSON.stringify(address)}`);
    recipients.add(recipient);
  }
  if (recipients.size === 0) throw new InputError('The mail has no recipient');
  const takeNamed = (people: Person[]): string[] => {
    const named = new Set(people.map(({ address }) => toWinlinkAddress(address)?.toUpperCase()));
    return [...recipients].filter((recipient) => named.has(recipient.toUpperCase()) && recipients.delete(recipient));
  };
  const open = { to: takeNamed(mail.to), cc: takeNamed(mail.cc) };
  const blind = Array.from(recipients, (recipient) => ({ to: [recipient], cc: [] }));

  const subject = fitted(mail.subject, LONGEST_SUBJECT, 'start');
  const content = {
    dateMs: mail.dateMs !== null && mail.dateMs >= 0 && mail.dateMs < Date.UTC(10_000) ? mail.dateMs : null,
    from: (domainOf(letter.from) === ONBOARD_DOMAIN ? null : toWinlinkAddress(letter.from)) ?? myCall,
    subject: subject || '(no subject)',
    mbo: myCall,
    text: subject === mail.subject ? mail.text : `Subject: ${mail.subject}\n\n${mail.text}`,
    files: mail.attachments.map((file) => ({
      name: fitted(file.name, LONGEST_FILE_NAME, 'end'),
      content: file.content,
    })),
  };
  return [open, ...blind]
    .map((addressed, copy) => ({ mid: winlinkIdOf(seed, copy), ...addressed, ...content }))
    .filter(({ to, cc }) => to.length + cc.length > 0);
}

async function letterOf(mid: string, mail: Composition): Promise<Letter> {
  const to = new Set([...mail.to, ...(mail.cc ?? [])].map(({ address }) => address));
  const messageId = `<${mid.replaceAll(/[^\w-]/g, escaped)}@${WINLINK_DOMAIN}>`;
  return { from: mail.from.address, to: [...to], raw: await composeMail({ ...mail, messageId }) };
}

const escaped = (character: string): string => `%${Buffer.from(character).toString('hex')}`;

/** A message that cannot be read becomes the attachment of a letter that says so: its sender will not offer it again. */
export async function fromWinlink(mid: string, bytes: Buffer, myCall: string): Promise<Letter> {
  const unknown = { name: '', address: UNKNOWN_SENDER };
  try {
    const { dateMs, from, to, cc, subject, text, files } = readMessage(bytes);
    const people = { to: to.flatMap(fromWinlinkAddress), cc: cc.flatMap(fromWinlinkAddress) };
    if (people.to.length + people.cc.length === 0) people.to = fromWinlinkAddress(myCall);
    const isTooLong = text.length > LONGEST_TEXT;
    if (isTooLong) files.unshift({ name: 'message.txt', content: Buffer.from(text) });
    const letter = await letterOf(mid, {
      from: fromWinlinkAddress(from)[0] ?? { ...unknown, name: from },
      ...people,
      subject,
      text: isTooLong ? 'The text is very long, and is attached as message.txt.\n' : text,
      dateMs: dateMs ?? Date.now(),
      attachments: files.map((file) => ({ ...file, type: '' })),
    });
    // Headers grow in MIME. A letter that no mailbox takes would be offered, and would fail, at every exchange.
    await parseMail(letter.raw);
    return letter;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return letterOf(mid, {
      from: unknown,
      to: fromWinlinkAddress(myCall),
      subject: `Unreadable Winlink message ${mid}`,
      text: `This message could not be read: ${error.message}. It is attached as it arrived.\n`,
      dateMs: Date.now(),
      attachments: [{ name: 'message.b2f', type: 'application/octet-stream', content: bytes }],
    });
  }
}

/** What the writer should know before the mail goes by Winlink. */
export function winlinkWarning(mail: ParsedMail): string | undefined {
  const { subject, text, html, attachments } = mail;
  const size = attachments.reduce((total, { content }) => total + content.length, Buffer.byteLength(text));
  if (size > MAX_WINLINK_BYTES || attachments.length > MAX_FILES) return `${TOO_LARGE_FOR_WINLINK}.`;
  const impossible = [...mail.to, ...mail.cc, ...mail.bcc].find(({ address }) => toWinlinkAddress(address) === null);
  if (impossible !== undefined) return `Winlink cannot carry the address ${impossible.address}.`;
  const warnings = [
    size > SERVER_LIMIT_BYTES &&
      `Winlink's servers may refuse a mail that is over ${SERVER_LIMIT_BYTES / 1000} kB after compression.`,
    ![subject, text, ...attachments.map(({ name }) => name)].every(isLatin1) &&
      'Some Winlink programs may garble characters that are not in Latin-1.',
    headerText(subject).length > LONGEST_SUBJECT &&
      'The subject is too long for Winlink: it is cut, and given whole at the top of the text.',
    html !== null && 'Winlink carries plain text only, so the formatting is lost.',
  ];
  return warnings.filter(Boolean).join(' ') || undefined;
}
