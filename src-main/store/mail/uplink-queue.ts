// Mail that a gateway has taken, and has yet to pass to the internet.
import type { Database } from '../database.ts';

export interface Outbound {
  id: number;
  from: string;
  to: string[];
  priority: number;
  queuedMs: number;
  tries: number;
  problem: string | null;
}

export class UplinkQueue {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add({ from, to, raw }: { from: string; to: string[]; raw: Buffer }, priority: number): void {
    const sql = 'INSERT INTO uplink (sender, recipients, priority, queued_ms, due_ms, raw) VALUES (?, ?, ?, ?, 0, ?)';
    this.database.prepare(sql).run(from, JSON.stringify(to), priority, Date.now(), raw);
  }

  /** The most urgent first. */
  due(utcMs: number, limit = -1): Outbound[] {
    const sql = `SELECT id, sender AS "from", recipients AS "to", priority, queued_ms AS queuedMs, tries, problem FROM uplink
      WHERE due_ms <= ? ORDER BY priority, id LIMIT ?`;
    const rows = this.database.prepare<unknown[], Omit<Outbound, 'to'> & { to: string }>(sql).all(utcMs, limit);
    return rows.map((row) => ({ ...row, to: JSON.parse(row.to) }));
  }

  raw(id: number): Buffer {
    return this.database.prepare<[number], Buffer>('SELECT raw FROM uplink WHERE id = ?').pluck().get(id)!;
  }

  postpone(id: number, to: string[], dueMs: number, problem: string): void {
    const sql = 'UPDATE uplink SET recipients = ?, due_ms = ?, problem = ?, tries = tries + 1 WHERE id = ?';
    this.database.prepare(sql).run(JSON.stringify(to), dueMs, problem, id);
  }

  makeAllDue(): void {
    this.database.exec('UPDATE uplink SET due_ms = 0');
  }

  remove(id: number): void {
    this.database.prepare('DELETE FROM uplink WHERE id = ?').run(id);
  }
}
