// Makes a message of what someone has typed. None of it can become a header, a path or a command.
import { randomBytes } from 'node:crypto';
import MailComposer from 'nodemailer/lib/mail-composer';
import { detectMimeType } from 'nodemailer/lib/mime-funcs';
import { InputError } from '../../../src-shared/errors.ts';
import { domainOf, type Person } from '../../../src-shared/mail/addresses.ts';
import { MAX_MAIL_BYTES, TOO_LARGE } from '../../../src-shared/mail/limits.ts';
import { oneLine, safeFileName, type Attachment } from './parse.ts';

export interface Composition {
  from: Person;
  to: Person[];
  cc?: Person[];
  /** Named in the message, which is so fit only for its writer's own folders. */
  bcc?: Person[];
  subject: string;
  text: string;
  dateMs: number;
  attachments?: Attachment[];
  messageId?: string;
  /** Of a reply: the thread, ending with the message that is answered. */
  references?: string[];
  isUrgent?: boolean;
  /** The program's own. */
  headers?: Record<string, string>;
}

/** Readers of MIME take some types apart, or change their line ends. */
function safeType({ name, type }: Attachment): string {
  const given = /^[\w.+-]+\/[\w.+-]+$/.test(type) ? type : detectMimeType(name);
  return /^(?:multipart|message)\/|calendar|\/ics$/i.test(given) ? 'application/octet-stream' : given;
}

/** Short, since it does not compress. */
export const newMessageId = (domain: string): string => `<${randomBytes(9).toString('base64url')}@${domain}>`;

const cleaned = ({ name, address }: Person): Person => ({ name: oneLine(name), address: oneLine(address) });

export async function composeMail(mail: Composition): Promise<Buffer> {
  const { from, to, cc = [], bcc = [], attachments = [], references = [] } = mail;
  const message = new MailComposer({
    from: cleaned(from),
    to: to.map(cleaned),
    cc: cc.map(cleaned),
    bcc: bcc.map(cleaned),
    subject: oneLine(mail.subject),
    date: new Date(mail.dateMs),
    messageId: mail.messageId ?? newMessageId(domainOf(from.address)),
    inReplyTo: references.at(-1),
    references,
    headers: { ...(mail.isUrgent === true && { 'X-Priority': '1' }), ...mail.headers },
    text: mail.text.replaceAll(/\r\n?|\n/g, '\r\n') || '\r\n',
    attachments: attachments.map((file) => ({
      filename: safeFileName(file.name),
      contentType: safeType(file),
      contentTransferEncoding: 'base64',
      contentDisposition: 'attachment',
      content: file.content,
    })),
    baseBoundary: randomBytes(4).toString('hex'),
    disableFileAccess: true,
    disableUrlAccess: true,
  }).compile();
  message.keepBcc = true;
  const raw = await message.build();
  if (raw.length > MAX_MAIL_BYTES) throw new InputError(TOO_LARGE);
  return raw;
}
