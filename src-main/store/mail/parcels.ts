// Packed mail that waits to cross a link, on a ship or ashore.
import type { Database } from '../database.ts';

export interface Packed {
  /** SHA-256, in hex. */
  hash: string;
  bytes: Buffer;
}

export const PRIORITIES = { alert: 0, urgent: 1, normal: 2 } as const;

/** What can be told of a parcel without unpacking it. */
export interface Cover {
  from: string;
  to: string[];
  subject: string;
}

export interface NewParcel extends Packed {
  priority: number;
  cover: Cover;
  /** On a ship, the mail in the outbox. */
  mailId: number | null;
}

export interface Parcel extends Omit<NewParcel, 'bytes'> {
  id: number;
  sizeBytes: number;
  /** Some of it may have arrived somewhere. */
  isBegun: boolean;
  /** The ship knows that it waits. */
  isOffered: boolean;
  /** The station that may have all of it, and so the only one that it may go to. */
  boundTo: string | null;
}

type Row = Omit<Parcel, 'cover' | 'isBegun' | 'isOffered'> & { cover: string; isBegun: number; isOffered: number };

/** Up to this size, mails go in the order in which they were written. */
const SMALL_BYTES = 5000;

export class Parcels {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(queue: string, { hash, bytes, priority, cover, mailId }: NewParcel): void {
    const sql = `INSERT INTO parcels (queue, hash, size_bytes, priority, cover, mail_id, queued_ms) VALUES (?, ?, ?, ?, ?, ?, ?)`;
    this.database.transaction(() => {
      const values = [queue, hash, bytes.length, priority, JSON.stringify(cover), mailId, Date.now()];
      const { lastInsertRowid } = this.database.prepare(sql).run(values);
      this.database.prepare('INSERT INTO parcel_contents VALUES (?, ?)').run(lastInsertRowid, bytes);
    })();
  }

  /** In the order in which they are to go. With a peer, only those that may go to it. */
  waiting(queue: string, peer: string | null = null): Parcel[] {
    return this.select('queue = ? AND coalesce(bound_to = ?, 1)', queue, peer);
  }

  find(queue: string, ref: string): Parcel | undefined {
    return this.select('queue = ? AND substr(hash, 1, 16) = ?', queue, ref)[0];
  }

  ofMail(mailId: number): Parcel[] {
    return this.select('mail_id = ?', mailId);
  }

  olderThan(queue: string, utcMs: number): Parcel[] {
    return this.select('queue = ? AND queued_ms < ?', queue, utcMs);
  }

  content(id: number): Buffer {
    return this.database.prepare<[number], Buffer>('SELECT bytes FROM parcel_contents WHERE id = ?').pluck().get(id)!;
  }

  /** False if it has been withdrawn, or bound to another. An alert is never bound: twice is better than late. */
  claim(id: number, peer: string | null): boolean {
    const sql = `UPDATE parcels SET is_begun = 1, bound_to = iif(priority = ${PRIORITIES.alert}, NULL, coalesce(@peer, bound_to))
      WHERE id = @id AND coalesce(bound_to = @peer, 1)`;
    return this.database.prepare(sql).run({ id, peer }).changes > 0;
  }

  markOffered(id: number): void {
    this.database.prepare('UPDATE parcels SET is_offered = 1 WHERE id = ?').run(id);
  }

  /** Removes it and commits what follows from that, together and only once. */
  finish(id: number, commit: () => void): void {
    this.database
      .transaction(() => {
        if (this.database.prepare('DELETE FROM parcels WHERE id = ?').run(id).changes > 0) commit();
      })
      .immediate();
  }

  private select(condition: string, ...values: unknown[]): Parcel[] {
    const sql = `SELECT id, hash, size_bytes AS sizeBytes, priority, cover, mail_id AS mailId, is_begun AS isBegun,
      is_offered AS isOffered, bound_to AS boundTo FROM parcels WHERE ${condition}
      ORDER BY priority, max(size_bytes, ${SMALL_BYTES}), id`;
    const rows = this.database.prepare<unknown[], Row>(sql).all(values);
    return rows.map((row) => ({
      ...row,
      cover: JSON.parse(row.cover),
      isBegun: row.isBegun === 1,
      isOffered: row.isOffered === 1,
    }));
  }
}
