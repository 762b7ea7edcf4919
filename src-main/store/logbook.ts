import type { LogbookName, LoggedQso, Qso } from '../../src-shared/qso.ts';
import type { Database } from './database.ts';

const TABLES: Record<LogbookName, string> = { real: 'qsos', practice: 'practice_qsos' };

const COLUMNS: Record<keyof Qso, string> = {
  call: 'call',
  grid: 'grid',
  mode: 'mode',
  band: 'band',
  frequencyHz: 'frequency_hz',
  startMs: 'start_ms',
  endMs: 'end_ms',
  reportSent: 'report_sent',
  reportReceived: 'report_received',
  myCall: 'my_call',
  myGrid: 'my_grid',
  extra: 'extra',
};
const SELECTION = Object.entries(COLUMNS)
  .map(([field, column]) => `${column} AS ${field}`)
  .join(', ');

type Row = Omit<LoggedQso, 'extra'> & { extra: string };

function fromRow(row: Row): LoggedQso {
  return { ...row, extra: JSON.parse(row.extra) };
}

export class Logbook {
  private readonly database: Database;
  private readonly table: string;

  constructor(database: Database, name: LogbookName) {
    this.database = database;
    this.table = TABLES[name];
  }

  /** Returns once the contact is on the disk. */
  add(qso: Qso): LoggedQso {
    const values = Object.keys(COLUMNS).map((field) => `@${field}`);
    const insert = this.database.prepare(
      `INSERT INTO ${this.table} (${Object.values(COLUMNS).join()}) VALUES (${values.join()})`,
    );
    return { ...qso, id: Number(insert.run({ ...qso, extra: JSON.stringify(qso.extra) }).lastInsertRowid) };
  }

  count(): number {
    return this.database.prepare<[], number>(`SELECT count(*) FROM ${this.table}`).pluck().get()!;
  }

  newestFirst(offset: number, limit: number): LoggedQso[] {
    const sql = `SELECT id, ${SELECTION} FROM ${this.table} ORDER BY start_ms DESC, id DESC LIMIT ? OFFSET ?`;
    return this.database.prepare<[number, number], Row>(sql).all(limit, offset).map(fromRow);
  }

  *oldestFirst(): Generator<LoggedQso> {
    const sql = `SELECT id, ${SELECTION} FROM ${this.table} ORDER BY start_ms, id`;
    for (const row of this.database.prepare<[], Row>(sql).iterate()) yield fromRow(row);
  }
}
