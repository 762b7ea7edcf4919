// Every account's folders.
import { InputError } from '../../../src-shared/errors.ts';
import type { Folder, MailHead, MailPage, MailSummary, Offer } from '../../../src-shared/mail/mailbox.ts';
import type { Database } from '../database.ts';

export interface Content {
  head: MailHead;
  /** What a search looks in. */
  words: string;
  bytes: Buffer;
}

export interface NewMail extends Content {
  accountId: number;
  folder: Exclude<Folder, 'trash'>;
  isPractice: boolean;
}

export interface OwnedMail extends MailSummary {
  accountId: number;
}

type Row = Omit<OwnedMail, keyof MailHead | 'isRead' | 'isPractice'> & {
  head: string;
  isRead: number;
  isPractice: number;
};

const FOLDER = `iif(is_trashed, 'trash', folder)`;
const SEARCHED_CHARACTERS = 20_000;

/** Without case or accents. */
const folded = (text: string): string =>
  text
    .normalize('NFKD')
    .replaceAll(/\p{Diacritic}/gu, '')
    .toLowerCase();
const searchable = (words: string): string => folded(words.slice(0, SEARCHED_CHARACTERS));

export class Mails {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  /** Returns the id. */
  add(mail: NewMail): number {
    return this.database.transaction(() => {
      const id = this.addRow(mail, mail.bytes.length, null)!;
      this.database.prepare('INSERT INTO mail_contents VALUES (?, ?)').run(id, mail.bytes);
      return id;
    })();
  }

  rewrite(id: number, { head, words, bytes }: Content): void {
    this.database.transaction(() => {
      this.set(id, 'head = ?, words = ?, size_bytes = ?', JSON.stringify(head), searchable(words), bytes.length);
      this.database.prepare('UPDATE mail_contents SET bytes = ? WHERE id = ?').run(bytes, id);
    })();
  }

  find(id: number): OwnedMail | undefined {
    return this.select('id = ?', id)[0];
  }

  /** Another account's mail is no more there than one that was deleted. */
  owned(accountId: number, id: number): OwnedMail {
    const mail = this.find(id);
    if (mail?.accountId !== accountId) throw new InputError('That mail is no longer there');
    return mail;
  }

  /** Even in the trash. */
  isDraft(id: number): boolean {
    return this.select(`id = ? AND mails.folder = 'drafts'`, id).length > 0;
  }

  /** Undefined for one that is still ashore. */
  content(id: number): Buffer | undefined {
    return this.database.prepare<[number], Buffer>('SELECT bytes FROM mail_contents WHERE id = ?').pluck().get(id);
  }

  /** The oldest first. */
  all(accountId: number, folder: Folder | null = null): OwnedMail[] {
    return this.select(`account_id = ? AND coalesce(${FOLDER} = ?, 1) ORDER BY id`, accountId, folder);
  }

  page(accountId: number, folder: Folder, text: string, limit: number): MailPage {
    const words = folded(text).split(/\s+/).filter(Boolean);
    const tests = words.length === 0 ? [`${FOLDER} = ?`] : words.map(() => 'instr(words, ?)');
    const condition = ['account_id = ?', ...tests].join(' AND ');
    const values = [accountId, ...(words.length === 0 ? [folder] : words)];
    const sql = `SELECT ${FOLDER}, count(*) FROM mails WHERE account_id = ? AND (folder != 'inbox' OR is_trashed OR NOT is_read) GROUP BY 1`;
    const counts = this.database.prepare<[number], [Folder, number]>(sql).raw().all(accountId);
    return {
      total: this.database
        .prepare<unknown[], number>(`SELECT count(*) FROM mails WHERE ${condition}`)
        .pluck()
        .get(values)!,
      mails: this.select(`${condition} ORDER BY id DESC LIMIT ?`, ...values, limit),
      counts: { inbox: 0, outbox: 0, sent: 0, drafts: 0, trash: 0, ...Object.fromEntries(counts) },
    };
  }

  markRead(id: number, isRead: boolean): void {
    this.set(id, 'is_read = ?', Number(isRead));
  }

  markTrashed(id: number, isTrashed: boolean): void {
    this.set(id, 'is_trashed = ?', Number(isTrashed));
  }

  markSent(id: number): void {
    this.set(id, `folder = 'sent'`);
  }

  markRefused(id: number, problem: string): void {
    this.set(id, 'problem = ?', problem);
  }

  remove(id: number): void {
    this.database.prepare('DELETE FROM mails WHERE id = ?').run(id);
  }

  /** An inbox row with no content. One that is there already is left as it is. */
  addOffer(mail: Omit<NewMail, 'bytes' | 'folder'>, sizeBytes: number, peer: string, ref: string): void {
    this.addRow({ ...mail, folder: 'inbox' }, sizeBytes, { peer, ref });
  }

  answerOffer(id: number, offer: Offer): void {
    this.set(id, 'offer = ?, is_read = 1', offer);
  }

  /** One recipient is enough to fetch it, and it takes all to decline it. */
  answeredOffers(peer: string): { ref: string; isWanted: number }[] {
    const sql = `SELECT offer_ref AS ref, max(offer = 'wanted') AS isWanted FROM mails WHERE offer_peer = ?
      GROUP BY offer_ref HAVING isWanted OR min(offer = 'declined')`;
    return this.database.prepare<[string], { ref: string; isWanted: number }>(sql).all(peer);
  }

  /** The stations that hold mail that has been asked for. */
  holders(): string[] {
    const sql = `SELECT DISTINCT offer_peer FROM mails WHERE offer_peer NOT NULL AND offer = 'wanted'`;
    return this.database.prepare<[], string>(sql).pluck().all();
  }

  closeOffer(peer: string, ref: string, how: 'arrived' | 'gone'): void {
    const which = 'WHERE offer_peer = ? AND offer_ref = ?';
    this.database
      .prepare(`DELETE FROM mails ${which} AND (? OR offer = 'declined')`)
      .run(peer, ref, Number(how === 'arrived'));
    this.database.prepare(`UPDATE mails SET offer = 'gone', is_read = 0 ${which}`).run(peer, ref);
  }

  private addRow(
    mail: Omit<NewMail, 'bytes'>,
    sizeBytes: number,
    offer: { peer: string; ref: string } | null,
  ): number | undefined {
    const sql = `INSERT OR IGNORE INTO mails (account_id, folder, is_read, is_practice, size_bytes, offer, offer_peer, offer_ref, head, words)
      VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`;
    const { accountId, folder, isPractice, head, words } = mail;
    const place = [accountId, folder, Number(folder !== 'inbox'), Number(isPractice), sizeBytes];
    const ashore = offer === null ? [null, null, null] : ['offered', offer.peer, offer.ref];
    return this.database
      .prepare<unknown[], number>(sql)
      .pluck()
      .all(...place, ...ashore, JSON.stringify(head), searchable(words))[0];
  }

  private set(id: number, assignments: string, ...values: unknown[]): void {
    this.database.prepare(`UPDATE mails SET ${assignments} WHERE id = ?`).run(...values, id);
  }

  private select(condition: string, ...values: unknown[]): OwnedMail[] {
    const sql = `SELECT id, account_id AS accountId, ${FOLDER} AS folder, is_read AS isRead, is_practice AS isPractice,
      size_bytes AS sizeBytes, problem, offer, head FROM mails WHERE ${condition}`;
    return this.database
      .prepare<unknown[], Row>(sql)
      .all(values)
      .map(({ head, ...row }) => ({
        ...row,
        ...JSON.parse(head),
        isRead: row.isRead === 1,
        isPractice: row.isPractice === 1,
      }));
  }
}
