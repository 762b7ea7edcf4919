// A user's mail from its first word until it is in the outbox, and back.
import { InputError } from '../../../src-shared/errors.ts';
import { isAddress, localPartOf, type Person } from '../../../src-shared/mail/addresses.ts';
import { MAX_MAIL_BYTES, TOO_LARGE } from '../../../src-shared/mail/limits.ts';
import { MASTER_ID, type Draft, type DraftFields } from '../../../src-shared/mail/mailbox.ts';
import { DraftAttachments } from '../../store/mail/draft-attachments.ts';
import type { Content } from '../../store/mail/mails.ts';
import { heavy } from '../heavy/heavy.ts';
import type { Letter } from '../message/letter.ts';
import { parsePeople, safeFileName, type Attachment, type ParsedMail } from '../message/parse.ts';
import { answerTo, BLANK, reopened, type Answering, type Beginning } from './answers.ts';
import { Folders } from './folders.ts';
import { contentOf, isOnBoard, personOf, type Mailroom } from './mailroom.ts';

type Stored = Pick<Beginning, 'fields' | 'references'>;

/** Base64 and its line ends. */
const GROWTH = (4 / 3) * (78 / 76);
const MOST_ATTACHMENTS = 500;

function checkedPeople(text: string): Person[] {
  const people = parsePeople(text);
  const bad = people.find(({ address }) => !isAddress(address));
  if (bad !== undefined) throw new InputError(`${JSON.stringify(bad.address || bad.name)} is not a mail address`);
  return people;
}

export class Drafts {
  private readonly room: Mailroom;
  private readonly accountId: number;
  private readonly files: DraftAttachments;

  constructor(room: Mailroom, accountId: number) {
    this.room = room;
    this.accountId = accountId;
    this.files = new DraftAttachments(room.database);
  }

  async begin(answering?: { id: number; how: Answering }): Promise<Draft> {
    if (answering === undefined) return this.create(BLANK);
    const mail = await new Folders(this.room, this.accountId).parse(answering.id);
    return this.create(answerTo(mail, answering.how, (address) => this.isMine(address, mail)));
  }

  /** A mail whose last byte has left may have arrived, though the other station could not say so. */
  async recall(id: number, isForced: boolean): Promise<Draft> {
    const { mails, parcels, database } = this.room;
    const mail = await new Folders(this.room, this.accountId).parse(id);
    return database
      .transaction(() => {
        if (mails.find(id)?.folder !== 'outbox') throw new InputError('That mail has been sent');
        const holder = parcels.ofMail(id).find(({ boundTo }) => boundTo !== null)?.boundTo;
        if (holder && !isForced)
          throw new InputError(`${holder} may have that mail already; the next link to it will tell`);
        mails.remove(id);
        return this.create(reopened(mail));
      })
      .immediate();
  }

  read(id: number): Draft {
    return { id, fields: this.stored(id).fields, attachments: this.files.list(id) };
  }

  save(id: number, fields: DraftFields): void {
    this.room.mails.rewrite(id, this.content({ ...this.stored(id), fields }, this.files.list(id)));
    this.room.changed();
  }

  attach(id: number, file: Attachment): void {
    const { fields, attachments } = this.read(id);
    const bytes = attachments.reduce((total, { sizeBytes }) => total + sizeBytes, file.content.length);
    if (GROWTH * bytes > MAX_MAIL_BYTES)
      throw new InputError(`${TOO_LARGE} with ${file.name}: attachments grow by a third in a mail`);
    if (attachments.length >= MOST_ATTACHMENTS)
      throw new InputError(`A mail takes at most ${MOST_ATTACHMENTS} attachments`);
    this.files.add(id, { ...file, name: safeFileName(file.name) });
    this.save(id, fields);
  }

  attachment(id: number, attachmentId: number): Attachment {
    this.stored(id);
    const file = this.files.files(id).find((each) => each.id === attachmentId);
    if (file === undefined) throw new InputError('There is no such attachment');
    return file;
  }

  detach(id: number, attachmentId: number): void {
    const { fields } = this.stored(id);
    this.files.remove(id, attachmentId);
    this.save(id, fields);
  }

  /** `people` may be laxer, for a draft that is only being measured. */
  async compose(id: number, people = checkedPeople): Promise<Letter> {
    const { fields, references } = this.stored(id);
    const [to, cc, bcc] = [people(fields.to), people(fields.cc), people(fields.bcc)];
    const { from } = this;
    const mail = {
      ...fields,
      from,
      to,
      cc,
      bcc,
      references,
      dateMs: Date.now(),
      attachments: this.files.files(id),
    };
    return {
      from: from.address,
      to: [...to, ...cc, ...bcc].map(({ address }) => address),
      raw: await heavy.composeMail(mail),
    };
  }

  async send(id: number, isPractice: boolean): Promise<void> {
    const also = (): void => {
      // A second press of Send finds it gone.
      this.stored(id);
      this.room.mails.remove(id);
    };
    await this.room.post(this.accountId, await this.compose(id), { isPractice, also });
  }

  private get from(): Person {
    return personOf(this.room.accounts.get(this.accountId));
  }

  /** A ship is not told its public address, so that is known by its form. */
  private isMine(address: string, mail: ParsedMail): boolean {
    const { name } = this.room.accounts.get(this.accountId);
    if (isOnBoard(address)) return localPartOf(address) === name;
    const isOnlyRecipient = mail.to.length + mail.cc.length === 1 && mail.to[0]?.address === address;
    return localPartOf(address).toLowerCase().endsWith(`+${name}`) || (this.accountId === MASTER_ID && isOnlyRecipient);
  }

  private create({ attachments, ...stored }: Beginning): Draft {
    const { accountId, room } = this;
    const id = room.database.transaction(() => {
      const mailId = room.mails.add({
        accountId,
        folder: 'drafts',
        isPractice: false,
        ...this.content(stored, attachments),
      });
      for (const file of attachments) this.files.add(mailId, file);
      return mailId;
    })();
    room.changed();
    return this.read(id);
  }

  private stored(id: number): Stored {
    const { mails } = this.room;
    if (mails.owned(this.accountId, id).folder !== 'drafts') throw new InputError('That mail is not a draft');
    return JSON.parse(mails.content(id)!.toString());
  }

  private content(stored: Stored, attachments: { name: string }[]): Content {
    const { fields } = stored;
    const mail = {
      ...fields,
      from: this.from,
      to: parsePeople(fields.to),
      cc: parsePeople(fields.cc),
      dateMs: null,
      attachments,
    };
    return contentOf(mail, Buffer.from(JSON.stringify(stored)));
  }
}
