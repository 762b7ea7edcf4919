// The words and marks by which a mail is known, in the list and in the reader.
import type { ReactNode } from 'react';
import type { Person } from '../../src-shared/mail/addresses.ts';
import type { AttachmentFacts, MailSummary, Offer } from '../../src-shared/mail/mailbox.ts';
import { formatUtc } from '../../src-shared/time.ts';

const OFFERS: Record<Offer, string> = {
  offered: 'Waits ashore',
  wanted: 'To be fetched',
  declined: 'Declined',
  gone: 'No longer ashore',
};

export const shortName = ({ name, address }: Person): string => name || address;
export const subjectOf = ({ subject }: MailSummary): string => subject || '(no subject)';

/** Not SVG, which is a document. */
export const isPicture = ({ type }: AttachmentFacts): boolean => /^image\/(?:jpeg|png|gif|webp|bmp|avif)$/i.test(type);
export const isGrib = ({ name, type }: AttachmentFacts): boolean => /\.gri?b[12]?$/i.test(name) || /grib/i.test(type);

/** The time for today's mail, and the day for the rest. */
export function shortDate(utcMs: number): string {
  const [day, time] = formatUtc(utcMs).split(' ');
  return formatUtc(Date.now()).startsWith(day!) ? time! : day!;
}

export function PracticeTag(): ReactNode {
  return <span className="tag is-warn">Practice</span>;
}

export function Tags({ mail }: { mail: MailSummary }): ReactNode {
  return (
    <>
      {mail.isUrgent && <span className="tag is-bad">Urgent</span>}
      {mail.problem !== null && <span className="tag is-bad">Not sent</span>}
      {mail.offer !== null && <span className="tag">{OFFERS[mail.offer]}</span>}
      {mail.isPractice && <PracticeTag />}
    </>
  );
}
