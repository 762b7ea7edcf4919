import type { Statement } from 'better-sqlite3';
import type { LogQuery } from '../../src-shared/api.ts';
import { isConfirmed, type LogbookName, type LoggedQso, type Qso, type SortKey } from '../../src-shared/qso.ts';
import type { FieldDefinition } from './adif/writer.ts';
import type { Database } from './database.ts';
import { inBatches } from './slices.ts';

const TABLES: Record<LogbookName, string> = { real: 'qsos', practice: 'practice_qsos' };

const COLUMNS: Record<keyof Qso, string> = {
  call: 'call',
  grid: 'grid',
  mode: 'mode',
  submode: 'submode',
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
const SELECTION = `id, ${Object.entries(COLUMNS)
  .map(([field, column]) => `${column} AS ${field}`)
  .join()}`;
const WRITTEN = `(${Object.values(COLUMNS).join()}, words, is_confirmed, hidden)`;
const VALUES = `(${Object.keys(COLUMNS)
  .map((field) => `@${field}`)
  .join()}, @words, @isConfirmed, @hidden)`;

const SHOWN_MODE = "iif(submode = '', mode, submode)";
const ORDERS: Record<SortKey, string[]> = {
  time: [],
  call: ['call'],
  grid: ['grid'],
  frequency: ['frequency_hz', 'band'],
  mode: [SHOWN_MODE],
};
const SEARCHED_FIELDS = [
  'NAME',
  'QTH',
  'COUNTRY',
  'COMMENT',
  'NOTES',
  'CONTEST_ID',
  'SIG_INFO',
  'POTA_REF',
  'SOTA_REF',
  'IOTA',
];
/** The value of `hidden` for a contact that waits for the operator. */
const PENDING = 0;
const BATCH_ROWS = 500;

type Row = Omit<LoggedQso, 'extra'> & { extra: string };

function fromRow(row: Row): LoggedQso {
  return { ...row, extra: JSON.parse(row.extra) };
}

function toRow(qso: Qso, hidden: number | null): object {
  const words = [qso.call, qso.grid, ...SEARCHED_FIELDS.flatMap((name) => qso.extra[name] ?? [])]
    .join(' ')
    .toUpperCase();
  return { ...qso, extra: JSON.stringify(qso.extra), words, isConfirmed: Number(isConfirmed(qso)), hidden };
}

/** Every write is on the disk when it returns. Nothing is ever erased: a deleted contact is only hidden. */
export class Logbook {
  private readonly database: Database;
  private readonly table: string;
  private readonly statements = new Map<string, Statement>();
  private writes = 0;

  constructor(database: Database, name: LogbookName) {
    this.database = database;
    this.table = TABLES[name];
  }

  /** Differs after any change, by this process or another. */
  get version(): string {
    return `${this.writes} ${this.outsideVersion}`;
  }

  get outsideVersion(): number {
    return Number(this.database.pragma('data_version', { simple: true }));
  }

  inOneCommit(work: () => void): void {
    this.database.transaction(work).immediate();
  }

  add(qso: Qso, isPending = false): LoggedQso {
    const { lastInsertRowid } = this.write(
      `INSERT INTO ${this.table} ${WRITTEN} VALUES ${VALUES}`,
      toRow(qso, isPending ? PENDING : null),
    );
    return { ...qso, id: Number(lastInsertRowid) };
  }

  /** A pending contact becomes part of the log. */
  replace(qso: LoggedQso): void {
    this.write(`UPDATE ${this.table} SET ${WRITTEN} = ${VALUES} WHERE id = @id`, toRow(qso, null));
  }

  /** For `inSlices`. Returns how many it hid. */
  *remove(ids: readonly number[]): Generator<void, number> {
    const deletion = this.lastDeletion() + 1;
    const sql = `UPDATE ${this.table} SET hidden = ? WHERE id IN (SELECT value FROM json_each(?)) AND coalesce(hidden, 0) = 0`;
    let count = 0;
    for (const batch of inBatches(ids, BATCH_ROWS)) {
      count += this.write(sql, deletion, JSON.stringify(batch)).changes;
      yield;
    }
    return count;
  }

  /** For `inSlices`. Brings back the last deletion, and returns its size. */
  *undoRemoval(): Generator<void, number> {
    const deletion = this.lastDeletion();
    const sql = `UPDATE ${this.table} SET hidden = NULL WHERE id IN (SELECT id FROM ${this.table} WHERE hidden = ? AND hidden > 0 LIMIT ${BATCH_ROWS})`;
    for (let count = 0; ; yield) {
      const { changes } = this.write(sql, deletion);
      if (changes === 0) return count;
      count += changes;
    }
  }

  undoable(): number {
    return this.number(`SELECT count(*) FROM ${this.table} WHERE hidden = ? AND hidden > 0`, this.lastDeletion());
  }

  lastId(): number {
    return this.number(`SELECT max(id) FROM ${this.table}`);
  }

  /** In the order asked for. Pending ones are given too, and deleted ones are not. */
  read(ids: readonly number[]): LoggedQso[] {
    const rows = this.select('id IN (SELECT value FROM json_each(?)) AND coalesce(hidden, 0) = 0', JSON.stringify(ids));
    const byId = new Map(rows.map((qso) => [qso.id, qso]));
    return ids.flatMap((id) => byId.get(id) ?? []);
  }

  pending(): LoggedQso[] {
    return this.select('hidden = ? ORDER BY id', PENDING);
  }

  near(call: string, startMs: number, windowMs: number): LoggedQso[] {
    return this.select(
      'call = ? AND start_ms BETWEEN ? AND ? AND hidden IS NULL',
      call,
      startMs - windowMs,
      startMs + windowMs,
    );
  }

  withCall(call: string): LoggedQso[] {
    return this.select('call = ? AND hidden IS NULL', call);
  }

  /** The newest first, unless the query says otherwise. */
  search({
    text = '',
    band,
    mode,
    isConfirmed: confirmed,
    fromMs,
    untilMs,
    sortBy = 'time',
    isAscending = false,
  }: LogQuery): number[] {
    const conditions = [
      ...text
        .toUpperCase()
        .split(/\s+/)
        .filter(Boolean)
        .map((word) => ['instr(words, ?)', word] as const),
      ['band = ?', band],
      [`${SHOWN_MODE} = ?`, mode],
      ['is_confirmed = ?', confirmed === undefined ? undefined : Number(confirmed)],
      ['start_ms >= ?', fromMs],
      ['start_ms < ?', untilMs],
    ].filter(([, value]) => value !== undefined);
    const order = [...ORDERS[sortBy], 'start_ms'].map((column) => `${column} ${isAscending ? 'ASC' : 'DESC'}`).join();
    const where = ['hidden IS NULL', ...conditions.map(([sql]) => sql)].join(' AND ');
    // To be sorted by anything but time, reading the table straight through is four times faster than by an index.
    const source = sortBy === 'time' ? this.table : `${this.table} NOT INDEXED`;
    // One string crosses from SQLite several times faster than a row for each id.
    const sql = `SELECT json_group_array(id) FROM (SELECT id FROM ${source} WHERE ${where} ORDER BY ${order})`;
    return JSON.parse(
      this.database
        .prepare<unknown[], string>(sql)
        .pluck()
        .get(conditions.map(([, value]) => value))!,
    );
  }

  /** Read in batches, so that no query stays open while the caller pauses. */
  *oldestFirst(query: LogQuery = {}): Generator<LoggedQso> {
    for (const ids of inBatches(this.search({ ...query, sortBy: 'time', isAscending: true }), BATCH_ROWS))
      yield* this.read(ids);
  }

  define({ name, type, userdef }: FieldDefinition): void {
    this.write('INSERT OR REPLACE INTO adif_fields VALUES (?, ?, ?)', name, type, userdef);
  }

  definitions(): FieldDefinition[] {
    return this.database.prepare<[], FieldDefinition>('SELECT * FROM adif_fields ORDER BY name').all();
  }

  private lastDeletion(): number {
    return this.number(`SELECT max(hidden) FROM ${this.table} WHERE hidden IS NOT NULL`);
  }

  private statement<Result>(sql: string): Statement<unknown[], Result> {
    if (!this.statements.has(sql)) this.statements.set(sql, this.database.prepare(sql));
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- as with `prepare`, the caller knows its SQL
    return this.statements.get(sql) as Statement<unknown[], Result>;
  }

  private write(sql: string, ...values: unknown[]): ReturnType<Statement['run']> {
    this.writes++;
    return this.statement(sql).run(...values);
  }

  private select(where: string, ...values: unknown[]): LoggedQso[] {
    return this.statement<Row>(`SELECT ${SELECTION} FROM ${this.table} WHERE ${where}`)
      .all(...values)
      .map(fromRow);
  }

  private number(sql: string, ...values: unknown[]): number {
    return (
      this.statement<number | null>(sql)
        .pluck()
        .get(...values) ?? 0
    );
  }
}
