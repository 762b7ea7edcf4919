// Where mail is posted and delivered on board. It knows nothing of links.
import { EventEmitter } from 'node:events';
import { InputError } from '../../../src-shared/errors.ts';
import {
  domainOf,
  formatPerson,
  isAddress,
  localPartOf,
  ONBOARD_DOMAIN,
  type Person,
} from '../../../src-shared/mail/addresses.ts';
import { MAX_RECIPIENTS } from '../../../src-shared/mail/limits.ts';
import { MASTER_ID, type Account } from '../../../src-shared/mail/mailbox.ts';
import type { Database } from '../../store/database.ts';
import { Accounts } from '../../store/mail/accounts.ts';
import { Mails, type Content } from '../../store/mail/mails.ts';
import { Parcels, PRIORITIES, type Parcel } from '../../store/mail/parcels.ts';
import { Pieces } from '../../store/mail/pieces.ts';
import { heavy } from '../heavy/heavy.ts';
import { withHeaders } from '../internet/headers.ts';
import type { Letter } from '../message/letter.ts';
import type { ParsedMail } from '../message/parse.ts';
import type { Commit } from '../transfer/party.ts';

/** Practice mail waits apart, so that it can never reach a real station. */
export const queueFor = (isPractice: boolean): string => (isPractice ? 'practice' : 'shore');

export const personOf = ({ name, fullName }: Account): Person => ({
  name: fullName,
  address: `${name}@${ONBOARD_DOMAIN}`,
});
export const isOnBoard = (address: string): boolean => domainOf(address) === ONBOARD_DOMAIN;

const PREVIEW_CHARACTERS = 140;
const SPARKS: Person = { name: 'Sparks', address: `master@${ONBOARD_DOMAIN}` };

type Described = Pick<ParsedMail, 'from' | 'to' | 'cc' | 'subject' | 'dateMs' | 'text' | 'isUrgent'>;

export function contentOf(mail: Described & { attachments: { name: string }[] }, bytes: Buffer): Content {
  const { from, to, cc, subject, text, isUrgent, attachments } = mail;
  const preview = text
    .slice(0, 10 * PREVIEW_CHARACTERS)
    .replaceAll(/\s+/g, ' ')
    .trim()
    .slice(0, PREVIEW_CHARACTERS);
  const dateMs = mail.dateMs !== null && mail.dateMs >= 0 && mail.dateMs < Date.UTC(9999, 0) ? mail.dateMs : Date.now();
  const people = [from, ...to, ...cc].map(formatPerson);
  return {
    head: {
      from,
      to: to.slice(0, MAX_RECIPIENTS),
      subject: subject.slice(0, 1000),
      dateMs,
      preview,
      hasAttachments: attachments.length > 0,
      isUrgent,
    },
    words: [subject, ...people, ...attachments.map(({ name }) => name), text].join('\n'),
    bytes,
  };
}

export interface Posting {
  isPractice?: boolean;
  isAlert?: boolean;
  /** Commits with it. */
  also?: Commit;
}

/** `change` follows each commit; `posted` that of a mail for the shore. */
export class Mailroom extends EventEmitter<{ change: []; posted: [isPractice: boolean] }> {
  readonly database: Database;
  readonly accounts: Accounts;
  readonly mails: Mails;
  readonly parcels: Parcels;
  readonly pieces: Pieces;

  constructor(database: Database) {
    super();
    this.database = database;
    this.accounts = new Accounts(database);
    this.mails = new Mails(database);
    this.parcels = new Parcels(database);
    this.pieces = new Pieces(database);
  }

  /** Once the transaction in hand is over. */
  changed(): void {
    queueMicrotask(() => this.emit('change'));
  }

  /** Without `to`, it goes to all whom its headers name. Returns its id, once it is committed. */
  async post(accountId: number, letter: { raw: Buffer; to?: string[] }, posting: Posting = {}): Promise<number> {
    const { isPractice = false, isAlert = false } = posting;
    const mail = await heavy.parseMail(letter.raw);
    const named = [...mail.to, ...mail.cc, ...mail.bcc];
    const to = this.checked(letter.to ?? named.map(({ address }) => address));
    const raw = mail.headers.has('bcc') ? withHeaders(letter.raw, { Bcc: undefined }) : letter.raw;
    const cover = {
      from: personOf(this.accounts.get(accountId)).address,
      to: to.filter((each) => !isOnBoard(each)),
      subject: mail.subject,
    };
    const packed = cover.to.length > 0 ? await heavy.packLetter({ from: cover.from, to: cover.to, raw }) : null;
    const priority = PRIORITIES[isAlert ? 'alert' : mail.isUrgent ? 'urgent' : 'normal'];
    const id = this.database
      .transaction(() => {
        posting.also?.();
        const mailId = this.mails.add({
          accountId,
          folder: packed ? 'outbox' : 'sent',
          isPractice,
          ...contentOf(mail, letter.raw),
        });
        if (packed) this.parcels.add(queueFor(isPractice), { ...packed, priority, cover, mailId });
        for (const reader of this.readersOf(to.filter(isOnBoard)))
          this.mails.add({ accountId: reader, folder: 'inbox', isPractice, ...contentOf(mail, raw) });
        for (const person of named.filter(({ address }) => to.includes(address)))
          this.accounts.saveContact(accountId, person, true);
        return mailId;
      })
      .immediate();
    this.changed();
    if (packed) this.emit('posted', isPractice);
    return id;
  }

  /** Mail for nobody on board is the master's, so that none is lost. */
  readersOf(addresses: string[]): number[] {
    const ids = addresses.map(
      (address) => (isOnBoard(address) && this.accounts.named(localPartOf(address))?.id) || MASTER_ID,
    );
    return [...new Set(ids)];
  }

  /** `linkBytes` is shared among its readers' accounts. */
  async receive({ to, raw }: Letter, isPractice: boolean, linkBytes: number): Promise<Commit> {
    const content = contentOf(await heavy.parseMail(raw), raw);
    return () => {
      const readers = this.readersOf(to);
      for (const accountId of readers) {
        this.mails.add({ accountId, folder: 'inbox', isPractice, ...content });
        if (!isPractice) this.accounts.charge(accountId, 'received', Math.round(linkBytes / readers.length));
      }
      this.changed();
    };
  }

  /** A refused mail stays in the outbox, and its writer is told by a mail, which a POP3 client sees too. */
  async settle({ mailId, cover, sizeBytes }: Parcel, refusal: string | null): Promise<Commit> {
    const problem = refusal === null ? null : `Not sent to ${cover.to.join(', ')}: ${refusal}`;
    const text = `${problem}\n\nThe mail is still in your outbox.`;
    const notice = problem === null ? null : await this.notice(cover.from, `Not sent: ${cover.subject}`, text);
    return () => {
      const mail = this.mails.find(mailId!)!;
      if (notice !== null) {
        this.mails.markRefused(mail.id, problem!);
        this.mails.add({ accountId: mail.accountId, folder: 'inbox', isPractice: mail.isPractice, ...notice });
      } else if (mail.problem === null && this.parcels.ofMail(mail.id).length === 0) this.mails.markSent(mail.id);
      if (!mail.isPractice) this.accounts.charge(mail.accountId, 'sent', sizeBytes);
      this.changed();
    };
  }

  private async notice(address: string, subject: string, text: string): Promise<Content> {
    const mail = {
      from: SPARKS,
      to: [{ name: '', address }],
      cc: [],
      subject,
      text,
      dateMs: Date.now(),
      isUrgent: false,
      attachments: [],
    };
    return contentOf(mail, await heavy.composeMail(mail));
  }

  private checked(addresses: string[]): string[] {
    const to = [...new Set(addresses)];
    const bad = to.find((address) => !isAddress(address));
    const unknown = to.find((address) => isOnBoard(address) && this.accounts.named(localPartOf(address)) === undefined);
    if (to.length === 0) throw new InputError('The mail has no recipient');
    if (to.length > MAX_RECIPIENTS) throw new InputError(`A mail takes at most ${MAX_RECIPIENTS} recipients`);
    if (bad !== undefined) throw new InputError(`${JSON.stringify(bad.slice(0, 80))} is not a mail address`);
    if (unknown !== undefined) throw new InputError(`There is no account on board for ${unknown}`);
    return to;
  }
}
