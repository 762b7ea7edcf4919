// Reads a message that anyone may have written, within limits.
import { convert } from 'html-to-text';
import PostalMime, { addressParser, type Address } from 'postal-mime';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import type { Person } from '../../../src-shared/mail/addresses.ts';
import { MAX_MAIL_BYTES, TOO_LARGE } from '../../../src-shared/mail/limits.ts';

export interface Attachment {
  name: string;
  type: string;
  content: Buffer;
  /** By which the HTML shows it. */
  contentId?: string;
}

export interface ParsedMail {
  from: Person;
  replyTo: Person[];
  to: Person[];
  cc: Person[];
  bcc: Person[];
  subject: string;
  /** Null if it has none that can be read. */
  dateMs: number | null;
  messageId: string;
  references: string[];
  isUrgent: boolean;
  /** Made from the HTML if there is no other. */
  text: string;
  html: string | null;
  attachments: Attachment[];
  /** The first of each name, in lower case. */
  headers: Map<string, string>;
}

const LIMITS = { maxNestingDepth: 20, maxPartCount: 1000, maxHeadersSize: 500_000 };
const COMPLAINTS: Record<string, string> = {
  EMAXNESTINGDEPTH: `its parts are nested more than ${LIMITS.maxNestingDepth} deep`,
  EMAXPARTCOUNT: `it has more than ${LIMITS.maxPartCount} parts`,
  EMAXHEADERSIZE: `its headers are over ${LIMITS.maxHeadersSize / 1000} kB`,
};
const LONGEST_NAME = 200;

/** Nothing that could end a header's line, or drive a terminal. */
export const oneLine = (text: string): string => text.replaceAll(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();

/** No folder, and nothing that hides how the name ends. */
export function safeFileName(name: string): string {
  const last = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  const plain = oneLine(last).replaceAll(/\p{Bidi_Control}/gu, '');
  return plain.slice(-LONGEST_NAME).toWellFormed().replace(/^\.+$/, '') || 'file';
}

function peopleIn(addresses: Address[] = []): Person[] {
  return addresses
    .flatMap((each) => each.group ?? [each])
    .map(({ name, address }) => ({ name: oneLine(name), address: oneLine(address) }));
}

/** The converter goes as deep into its stack as the HTML is nested. */
const textOfHtml = (html: string): string =>
  convert(html, { wordwrap: false, limits: { maxDepth: 200, maxInputLength: 1_000_000 } });

/** From a header, or from what was typed. The addresses are not checked. */
export const parsePeople = (text: string): Person[] => peopleIn(addressParser(text));

/** Rejects with an `InputError` for what is beyond the limits. */
export async function parseMail(raw: Uint8Array): Promise<ParsedMail> {
  if (raw.length > MAX_MAIL_BYTES) throw new InputError(TOO_LARGE);
  const email = await PostalMime.parse(raw, { ...LIMITS, forceRfc822Attachments: true }).catch(
    (error: NodeJS.ErrnoException) => {
      throw new InputError(`The message is refused: ${COMPLAINTS[error.code ?? ''] ?? messageOf(error)}`);
    },
  );
  const headers = new Map(email.headers.toReversed().map(({ key, value }) => [key, value]));
  const dateMs = Date.parse(email.date ?? '');
  return {
    from: peopleIn(email.from && [email.from])[0] ?? { name: '', address: '' },
    replyTo: peopleIn(email.replyTo),
    to: peopleIn(email.to),
    cc: peopleIn(email.cc),
    bcc: peopleIn(email.bcc),
    subject: oneLine(email.subject ?? ''),
    dateMs: Number.isNaN(dateMs) ? null : dateMs,
    messageId: oneLine(email.messageId ?? ''),
    references: email.references?.match(/<[^<>\s]+>/g) ?? [],
    isUrgent: /^\s*[12]/.test(headers.get('x-priority') ?? '') || /high/i.test(headers.get('importance') ?? ''),
    text: email.text ?? textOfHtml(email.html ?? ''),
    html: email.html ?? null,
    attachments: email.attachments.map(({ filename, mimeType, content, contentId }) => ({
      name: safeFileName(filename ?? (mimeType === 'message/rfc822' ? 'message.eml' : '')),
      type: mimeType,
      content: typeof content === 'string' ? Buffer.from(content) : Buffer.from(new Uint8Array(content)),
      contentId: contentId?.replaceAll(/[<>]/g, ''),
    })),
    headers,
  };
}
