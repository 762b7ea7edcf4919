// What ALE has heard and done on one source: link quality, calls, messages and frames.
import type { AleEntry, AleRecords } from '../../src-shared/ale-desk.ts';
import type { AleLinkQuality } from '../../src-shared/ale.ts';
import type { Source } from '../../src-shared/station-state.ts';
import type { Database } from './database.ts';

const READ_QUALITIES = 4000;
const READ_ENTRIES = 300;
/** Calls and messages are kept for good. */
const KEPT_FRAMES = 5000;

type QualityRow = Omit<AleLinkQuality, 'heard' | 'reported'> & { heard: string; reported: string };

/** Those that the last run of the program left without an outcome. */
export function cancelWaitingCalls(database: Database): void {
  if (database.prepare(`SELECT 1 FROM ale_entries WHERE status = 'waiting'`).get() !== undefined)
    database.exec(`UPDATE ale_entries SET status = 'cancelled' WHERE status = 'waiting'`);
}

export class AleStore {
  private readonly database: Database;
  private readonly source: Source;

  constructor(database: Database, source: Source) {
    this.database = database;
    this.source = source;
  }

  saveQuality({ station, channelHz, atMs, heard, reported, failures }: AleLinkQuality): void {
    this.database
      .prepare('INSERT OR REPLACE INTO ale_qualities VALUES (?, ?, ?, ?, ?, ?, ?)')
      .run(this.source, station, channelHz, atMs, JSON.stringify(heard), JSON.stringify(reported), failures);
  }

  /** The oldest first. */
  qualities(): AleLinkQuality[] {
    const sql = `SELECT station, channel_hz AS channelHz, utc_ms AS atMs, heard, reported, failures
                 FROM ale_qualities WHERE source = ? ORDER BY utc_ms DESC LIMIT ${READ_QUALITIES}`;
    const rows = this.database.prepare<[Source], QualityRow>(sql).all(this.source);
    return rows
      .map((row) => ({ ...row, heard: JSON.parse(row.heard), reported: JSON.parse(row.reported) }))
      .toReversed();
  }

  /** Returns its id. */
  add(entry: Omit<AleEntry, 'id'>): number {
    const { database, source } = this;
    const frames = `FROM ale_entries WHERE source = @source AND (kind = 'frame') = 1`;
    const tooOld = `SELECT id ${frames} ORDER BY id DESC LIMIT 1 OFFSET ${KEPT_FRAMES - 1}`;
    const sql = 'INSERT INTO ale_entries VALUES (NULL, @source, @utcMs, @kind, @from, @to, @channelHz, @text, @status)';
    return database.transaction(() => {
      if (entry.kind === 'frame') database.prepare(`DELETE ${frames} AND id <= (${tooOld})`).run({ source });
      return Number(database.prepare(sql).run({ ...entry, source }).lastInsertRowid);
    })();
  }

  finishCall(id: number, status: AleEntry['status'], channelHz: number | null): void {
    this.database.prepare('UPDATE ale_entries SET status = ?, channel_hz = ? WHERE id = ?').run(status, channelHz, id);
  }

  read(): AleRecords {
    const entries = this.database.prepare<[Source, number], AleEntry>(
      `SELECT id, utc_ms AS utcMs, kind, sender AS "from", recipient AS "to", channel_hz AS channelHz, text, status
       FROM ale_entries WHERE source = ? AND (kind = 'frame') = ? ORDER BY id DESC LIMIT ${READ_ENTRIES}`,
    );
    return { qualities: this.qualities(), entries: entries.all(this.source, 0), frames: entries.all(this.source, 1) };
  }
}
