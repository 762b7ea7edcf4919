// What has come over a link: the pieces of mail that is not yet whole, and a receipt for each that was.
import type { Database } from '../database.ts';

export class Pieces {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  length(peer: string, ref: string): number {
    const sql = 'SELECT start + length(bytes) FROM pieces WHERE peer = ? AND ref = ? ORDER BY start DESC LIMIT 1';
    return this.database.prepare<unknown[], number>(sql).pluck().get(peer, ref) ?? 0;
  }

  add(peer: string, ref: string, start: number, bytes: Buffer): void {
    this.database.prepare('INSERT INTO pieces VALUES (?, ?, ?, ?, ?)').run(peer, ref, start, Date.now(), bytes);
  }

  all(peer: string, ref: string): Buffer[] {
    const sql = 'SELECT bytes FROM pieces WHERE peer = ? AND ref = ? ORDER BY start';
    return this.database.prepare<unknown[], Buffer>(sql).pluck().all(peer, ref);
  }

  discard(peer: string, ref: string): void {
    this.database.prepare('DELETE FROM pieces WHERE peer = ? AND ref = ?').run(peer, ref);
  }

  /** Of mail that has not grown since then. Its sender still has it, and would begin again. */
  discardIdleSince(utcMs: number): void {
    const idle = 'SELECT peer, ref FROM pieces GROUP BY peer, ref HAVING max(utc_ms) < ?';
    this.database.prepare(`DELETE FROM pieces WHERE (peer, ref) IN (${idle})`).run(utcMs);
  }

  receipt(peer: string, ref: string): { refusal: string | null } | undefined {
    const sql = 'SELECT refusal FROM receipts WHERE peer = ? AND ref = ?';
    return this.database.prepare<unknown[], { refusal: string | null }>(sql).get(peer, ref);
  }

  /** Writes the receipt and commits the delivery, together and only once. */
  finish(peer: string, ref: string, refusal: string | null, commit: () => void): void {
    this.database
      .transaction(() => {
        const sql = 'INSERT OR IGNORE INTO receipts VALUES (?, ?, ?)';
        if (this.database.prepare(sql).run(peer, ref, refusal).changes > 0) commit();
        this.discard(peer, ref);
      })
      .immediate();
  }
}
