// Links, and the text and files that went over them.
import { InputError } from '../../src-shared/errors.ts';
import type { LinkEntry, LinkRecord } from '../../src-shared/link.ts';
import type { Database } from './database.ts';

/** The id is null until it has been stored. */
export type Unsaved<T> = Omit<T, 'id' | 'keptBytes'> & { id: number | null };

/** Returns the id. */
export function saveLink(database: Database, link: Unsaved<LinkRecord>): number {
  const sql = `INSERT INTO links VALUES
    (@id, @source, @mode, @peer, @dialHz, @txDialHz, @isCaller, @startMs, @endMs, @sentBytes, @receivedBytes, @error)
    ON CONFLICT DO UPDATE SET end_ms = @endMs, sent_bytes = @sentBytes, received_bytes = @receivedBytes, error = @error
    RETURNING id`;
  return database
    .prepare<unknown[], number>(sql)
    .pluck()
    .all({ ...link, isCaller: Number(link.isCaller) })[0]!;
}

/** Returns the id. */
export function saveEntry(
  database: Database,
  linkId: number,
  entry: Unsaved<LinkEntry>,
  content: Uint8Array | null,
): number {
  const sql = `INSERT INTO link_entries VALUES (@id, @linkId, @utcMs, @direction, @kind, @text, @bytes, @status, @content)
    ON CONFLICT DO UPDATE SET status = @status, content = @content RETURNING id`;
  return database
    .prepare<unknown[], number>(sql)
    .pluck()
    .all({ ...entry, linkId, content })[0]!;
}

/** For those that a crash has left open. */
export function closeOpenLinks(database: Database): void {
  database.exec(`
    UPDATE link_entries SET status = 'failed' WHERE status = 'open' AND link_id IN (SELECT id FROM links WHERE end_ms IS NULL);
    UPDATE links SET error = 'Sparks stopped during the link',
      end_ms = coalesce((SELECT max(utc_ms) FROM link_entries WHERE link_id = links.id), start_ms) WHERE end_ms IS NULL`);
}

export function listLinks(database: Database, limit: number): LinkRecord[] {
  const sql = `SELECT id, source, mode, peer, dial_hz AS dialHz, tx_dial_hz AS txDialHz, is_caller AS isCaller,
    start_ms AS startMs, end_ms AS endMs, sent_bytes AS sentBytes, received_bytes AS receivedBytes, error
    FROM links ORDER BY id DESC LIMIT ?`;
  const rows = database.prepare<[number], Omit<LinkRecord, 'isCaller'> & { isCaller: number }>(sql).all(limit);
  return rows.map((row) => ({ ...row, isCaller: row.isCaller === 1 }));
}

export function readEntries(database: Database, linkId: number): LinkEntry[] {
  const sql = `SELECT id, utc_ms AS utcMs, direction, kind, text, bytes, status, coalesce(length(content), 0) AS keptBytes
    FROM link_entries WHERE link_id = ? ORDER BY id`;
  return database.prepare<[number], LinkEntry>(sql).all(linkId);
}

export function readFile(database: Database, entryId: number): { name: string; content: Buffer } {
  const sql = `SELECT text || iif(status = 'done', '', '.part') AS name, content FROM link_entries WHERE id = ? AND content NOT NULL`;
  const file = database.prepare<[number], { name: string; content: Buffer }>(sql).get(entryId);
  if (file === undefined) throw new InputError('There is no such received file');
  return file;
}
