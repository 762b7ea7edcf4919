// How a reply, a forward and a mail that is taken back begin.
import { formatPerson, type Person } from '../../../src-shared/mail/addresses.ts';
import { EMPTY_DRAFT, type DraftFields } from '../../../src-shared/mail/mailbox.ts';
import { formatUtc } from '../../../src-shared/time.ts';
import type { Attachment, ParsedMail } from '../message/parse.ts';

export type Answering = 'reply' | 'reply-all' | 'forward';

export interface Beginning {
  fields: DraftFields;
  references: string[];
  attachments: Attachment[];
}

/** Each quoted line costs air time. */
const QUOTED_LINES = 12;
const KEPT_REFERENCES = 2;

export const BLANK: Beginning = { fields: EMPTY_DRAFT, references: [], attachments: [] };

const listed = (people: Person[]): string => people.map(formatPerson).join(', ');
const prefixed = (prefix: string, subject: string): string =>
  (subject.toLowerCase().startsWith(prefix.toLowerCase()) ? subject : `${prefix} ${subject}`).slice(0, 900);

export function reopened({ to, cc, bcc, subject, text, isUrgent, references, attachments }: ParsedMail): Beginning {
  return {
    fields: { to: listed(to), cc: listed(cc), bcc: listed(bcc), subject, text, isUrgent },
    references,
    attachments,
  };
}

function forward({ from, to, subject, dateMs, text, attachments }: ParsedMail): Beginning {
  const date = dateMs === null ? [] : [`Date: ${formatUtc(dateMs)} UTC`];
  const head = [
    '--- Forwarded message ---',
    `From: ${formatPerson(from)}`,
    ...date,
    `To: ${listed(to)}`,
    `Subject: ${subject}`,
  ];
  const fields = { ...EMPTY_DRAFT, subject: prefixed('Fwd:', subject), text: ['', '', ...head, '', text].join('\n') };
  return { fields, references: [], attachments };
}

/** `isMine` tells the user's own addresses, which get no copy. */
export function answerTo(mail: ParsedMail, how: Answering, isMine: (address: string) => boolean): Beginning {
  if (how === 'forward') return forward(mail);
  const to = isMine(mail.from.address) ? mail.to : mail.replyTo.length > 0 ? mail.replyTo : [mail.from];
  const others = [...mail.to, ...mail.cc].filter(
    ({ address }) => !isMine(address) && !to.some((each) => each.address === address),
  );
  const lines = mail.text
    .trimEnd()
    .split(/\r?\n/)
    .filter((line) => !line.startsWith('>'));
  const quote = [...lines.slice(0, QUOTED_LINES), ...(lines.length > QUOTED_LINES ? ['[...]'] : [])].map(
    (line) => `> ${line}`,
  );
  return {
    fields: {
      ...EMPTY_DRAFT,
      to: listed(to),
      cc: how === 'reply-all' ? listed(others) : '',
      subject: prefixed('Re:', mail.subject),
      text: ['', '', `${mail.from.name || mail.from.address} wrote:`, ...quote, ''].join('\n'),
    },
    references: [...mail.references, mail.messageId].filter(Boolean).slice(-KEPT_REFERENCES),
    attachments: [],
  };
}
