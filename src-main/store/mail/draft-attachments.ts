import type { AttachmentFacts } from '../../../src-shared/mail/mailbox.ts';
import type { Database } from '../database.ts';

interface File {
  name: string;
  type: string;
  content: Buffer;
}

export class DraftAttachments {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(mailId: number, { name, type, content }: File): void {
    this.database.prepare('INSERT INTO draft_attachments VALUES (NULL, ?, ?, ?, ?)').run(mailId, name, type, content);
  }

  list(mailId: number): AttachmentFacts[] {
    const sql =
      'SELECT id, name, type, length(content) AS sizeBytes FROM draft_attachments WHERE mail_id = ? ORDER BY id';
    return this.database.prepare<[number], AttachmentFacts>(sql).all(mailId);
  }

  files(mailId: number): (File & { id: number })[] {
    const sql = 'SELECT id, name, type, content FROM draft_attachments WHERE mail_id = ? ORDER BY id';
    return this.database.prepare<[number], File & { id: number }>(sql).all(mailId);
  }

  remove(mailId: number, id: number): void {
    this.database.prepare('DELETE FROM draft_attachments WHERE mail_id = ? AND id = ?').run(mailId, id);
  }
}
