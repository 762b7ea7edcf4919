// What a user does with the mail in their folders.
import { InputError } from '../../../src-shared/errors.ts';
import type { MailBody } from '../../../src-shared/mail/mailbox.ts';
import { heavy } from '../heavy/heavy.ts';
import type { Attachment, ParsedMail } from '../message/parse.ts';
import type { Mailroom } from './mailroom.ts';

export class Folders {
  private readonly room: Mailroom;
  private readonly accountId: number;

  constructor(room: Mailroom, accountId: number) {
    this.room = room;
    this.accountId = accountId;
  }

  source(id: number): Buffer {
    const { mails } = this.room;
    mails.owned(this.accountId, id);
    const raw = mails.isDraft(id) ? undefined : mails.content(id);
    if (raw === undefined) throw new InputError(mails.isDraft(id) ? 'That is a draft' : 'That mail is still ashore');
    return raw;
  }

  async parse(id: number): Promise<ParsedMail> {
    return heavy.parseMail(this.source(id));
  }

  async read(id: number): Promise<MailBody> {
    const { mails } = this.room;
    const summary = mails.owned(this.accountId, id);
    if (summary.offer !== null || mails.isDraft(id))
      return { ...summary, cc: [], replyTo: [], text: summary.preview, html: null, attachments: [] };
    const { cc, replyTo, text, html, attachments } = await this.parse(id);
    const facts = attachments.map(({ content, ...rest }, index) => ({ id: index, sizeBytes: content.length, ...rest }));
    return { ...summary, cc, replyTo, text, html, attachments: facts };
  }

  async attachment(id: number, index: number): Promise<Attachment> {
    const attachment = (await this.parse(id)).attachments[index];
    if (attachment === undefined) throw new InputError('There is no such attachment');
    return attachment;
  }

  mark(ids: number[], isRead: boolean): void {
    this.change(ids, (id) => this.room.mails.markRead(id, isRead));
  }

  /** To the trash, and from there for good. A mail that waits ashore is declined. */
  remove(ids: number[]): void {
    const { mails } = this.room;
    this.change(ids, (id) => {
      const { folder, offer } = mails.find(id)!;
      if (folder === 'outbox') throw new InputError('Take the mail back from the outbox first');
      if (offer !== null && offer !== 'gone') mails.answerOffer(id, 'declined');
      else if (folder === 'trash') mails.remove(id);
      else mails.markTrashed(id, true);
    });
  }

  restore(ids: number[]): void {
    this.change(ids, (id) => this.room.mails.markTrashed(id, false));
  }

  answerOffer(id: number, isWanted: boolean): void {
    this.change([id], () => {
      const { offer } = this.room.mails.find(id)!;
      if (offer === null || offer === 'gone') throw new InputError('That mail is not waiting ashore');
      this.room.mails.answerOffer(id, isWanted ? 'wanted' : 'declined');
    });
  }

  /** All of them, or none. */
  private change(ids: number[], act: (id: number) => void): void {
    this.room.database
      .transaction(() => {
        for (const id of new Set(ids)) act(this.room.mails.owned(this.accountId, id).id);
      })
      .immediate();
    this.room.changed();
  }
}
