// Every message heard or sent. It grows to millions of rows, so it is only ever read or pruned a stretch at a time.
import { bandNameAt } from '../../src-shared/bands.ts';
import { formatFigures, formatMarkedText } from '../../src-shared/ftx.ts';
import type { Source, StoredLine } from '../../src-shared/station-state.ts';
import { dateAndTime } from '../../src-shared/time.ts';
import type { Database } from './database.ts';

const HOUR_MS = 3_600_000;
const STRETCH_ROWS = 5000;
const SELECTION = `id, slot_ms AS slotMs, direction, source, mode, dial_hz AS dialHz, offset_hz AS offsetHz, snr_db AS snrDb,
  dt_seconds AS dtSeconds, text, a_priori AS aPriori, is_doubtful AS isDoubtful`;

export function saveLines(database: Database, lines: readonly StoredLine[]): void {
  const insert = database.prepare(`
    INSERT INTO messages (slot_ms, direction, source, mode, dial_hz, offset_hz, snr_db, dt_seconds, text, a_priori, is_doubtful)
    VALUES (@slotMs, @direction, @source, @mode, @dialHz, @offsetHz, @snrDb, @dtSeconds, @text, @aPriori, @isDoubtful)`);
  const count = database.prepare(
    'INSERT INTO hourly_counts VALUES (?, ?, ?, 1) ON CONFLICT DO UPDATE SET count = count + 1',
  );
  database.transaction(() => {
    for (const line of lines) {
      insert.run({ ...line, isDoubtful: Number(line.isDoubtful) });
      if (line.direction === 'rx')
        count.run(line.slotMs - (line.slotMs % HOUR_MS), line.source, bandNameAt(line.dialHz + line.offsetHz));
    }
  })();
}

/** Removes some of the messages from before that time; call it until nothing is left. */
export function pruneHistory(database: Database, beforeMs: number): void {
  database
    .prepare(`DELETE FROM messages WHERE id IN (SELECT id FROM messages WHERE slot_ms < ? LIMIT ${STRETCH_ROWS})`)
    .run(beforeMs);
}

function idRange(database: Database): [first: number, last: number] {
  const edge = (which: string): number =>
    database.prepare<[], number | null>(`SELECT ${which}(id) FROM messages`).pluck().get() ?? 0;
  return [edge('min'), edge('max')];
}

/** The oldest first. */
function stretch(database: Database, text: string, fromId: number, toId: number): StoredLine[] {
  const words = text.toUpperCase().split(/\s+/).filter(Boolean);
  const sql = `SELECT ${SELECTION} FROM messages WHERE id BETWEEN ? AND ? ${'AND instr(text, ?) '.repeat(words.length)} ORDER BY id`;
  const rows = database
    .prepare<unknown[], Omit<StoredLine, 'isDoubtful'> & { isDoubtful: number }>(sql)
    .all(fromId, toId, ...words);
  return rows.map((row) => ({ ...row, isDoubtful: row.isDoubtful === 1 }));
}

/** For `inSlices`. The newest first. */
export function* searchHistory(
  database: Database,
  text: string,
  limit: number,
  beforeId = Infinity,
): Generator<void, StoredLine[]> {
  const [first, last] = idRange(database);
  const found: StoredLine[] = [];
  for (let toId = Math.min(last, beforeId - 1); toId >= first && found.length < limit; toId -= STRETCH_ROWS) {
    found.push(...stretch(database, text, toId - STRETCH_ROWS + 1, toId).toReversed());
    yield;
  }
  return found.slice(0, limit);
}

function allTxtLine(line: StoredLine): string {
  const [date, time] = dateAndTime(line.slotMs);
  const figures = formatFigures(line.snrDb, line.dtSeconds, line.offsetHz);
  const where = `${(line.dialHz / 1e6).toFixed(3).padStart(10)} ${line.direction === 'rx' ? 'Rx' : 'Tx'} ${line.mode.toUpperCase().padEnd(6)}`;
  return `${date.slice(2)}_${time}${where}${figures} ${formatMarkedText(line)}\n`;
}

/** As WSJT-X's ALL.TXT, which has no column for the source, and so holds only one. */
export function* formatAllTxt(database: Database, source: Source, text = ''): Generator<string> {
  const [first, last] = idRange(database);
  for (let fromId = first; fromId <= last; fromId += STRETCH_ROWS) {
    const lines = stretch(database, text, fromId, fromId + STRETCH_ROWS - 1);
    yield lines
      .filter((line) => line.source === source)
      .map(allTxtLine)
      .join('');
  }
}

/** For each band, the messages heard in each hour of the UTC day. */
export function activityByHour(database: Database, source: Source, fromMs: number): Record<string, number[]> {
  const sql = `SELECT band, hour_ms / ${HOUR_MS} % 24 AS hour, sum(count) AS count FROM hourly_counts WHERE source = ? AND hour_ms >= ? GROUP BY 1, 2`;
  const bands: Record<string, number[]> = {};
  for (const { band, hour, count } of database
    .prepare<unknown[], { band: string; hour: number; count: number }>(sql)
    .all(source, fromMs)) {
    (bands[band] ??= Array.from({ length: 24 }, () => 0))[hour] = count;
  }
  return bands;
}
