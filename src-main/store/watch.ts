// What the watch has heard: the NAVTEX inbox, the DSC calls, and the radio log.
import { alarmOf, describeDsc, type DscCall } from '../../src-shared/dsc.ts';
import { LINK_MODE_FACTS, type LinkRecord } from '../../src-shared/link.ts';
import {
  IDENTITY_LIFE_HOURS,
  isAlwaysShown,
  mergeCopies,
  parseNavtex,
  subjectOf,
  type Broadcast,
} from '../../src-shared/navtex.ts';
import type { Source } from '../../src-shared/station-state.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import type { KeptBroadcast, KeptCall, RadioLogEntry, WatchAlarm } from '../../src-shared/watch.ts';
import type { Database } from './database.ts';

export interface Hearing {
  source: Source;
  utcMs: number;
  dialHz: number;
}

const HEARD = `id, source != 'air' AS isPractice, first_ms AS firstMs, last_ms AS lastMs, copies, dial_hz AS dialHz, snr_db AS snrDb, alarm`;
const TABLES = { navtex: 'broadcasts', dsc: 'dsc_calls' } as const;
/** The five alerts of one attempt follow each other with no gap. A later attempt is a new alarm. */
const SAME_ATTEMPT_MS = 60_000;
/** A piece with no identity is tried against this many of the latest, since aligning two texts takes a while. */
const MOST_CANDIDATES = 30;

export function titleOf(text: string): string {
  const { id, body, hasStart } = parseNavtex(text);
  const kind = id === null ? (hasStart ? 'NAVTEX' : 'Broadcast') : `NAVTEX ${id}, ${subjectOf(id).toLowerCase()}`;
  return `${kind}: ${body.replaceAll(/\s+/g, ' ').slice(0, 160)}`;
}

export class WatchStore {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  /** A repeat improves the copy that is kept, and raises no second alarm. If it adds text, that is unread. */
  keepBroadcast({ text, to, snrDb }: Broadcast, heard: Hearing, isAlarming: (text: string) => boolean): void {
    const earlier = this.earlierCopy(text, to, heard);
    const best = earlier?.merged ?? text;
    const values = {
      ...heard,
      id: earlier?.id ?? null,
      identity: parseNavtex(best).id,
      text: best,
      to,
      snrDb,
      alarm: isAlarming(best) ? 'raised' : 'none',
    };
    const sql = `INSERT INTO broadcasts VALUES (@id, @source, @utcMs, @utcMs, 1, @dialHz, @snrDb, @alarm, @identity, @to, 0, @text)
      ON CONFLICT DO UPDATE SET last_ms = @utcMs, copies = copies + 1, identity = @identity, text = @text,
        is_read = is_read AND length(@text) <= length(text), snr_db = max(snr_db, @snrDb), alarm = iif(alarm = 'none', @alarm, alarm)`;
    this.database.transaction(() => {
      this.database.prepare(sql).run(values);
      this.note('navtex', `${earlier === null ? '' : 'Repeat of '}${titleOf(best)}`, heard);
    })();
  }

  keepCall(call: DscCall, snrDb: number, heard: Hearing): void {
    const symbols = call.symbols.join(' ');
    const find = 'SELECT id FROM dsc_calls WHERE last_ms > ? AND source = ? AND symbols = ?';
    const id =
      this.database
        .prepare<unknown[], number>(find)
        .pluck()
        .get(heard.utcMs - SAME_ATTEMPT_MS, heard.source, symbols) ?? null;
    // A repeat may have the finer position that the first lacked.
    const sql = `INSERT INTO dsc_calls VALUES (@id, @source, @utcMs, @utcMs, 1, @dialHz, @snrDb, @alarm, @symbols, @call)
      ON CONFLICT DO UPDATE SET last_ms = @utcMs, copies = copies + 1, call = iif(length(@call) > length(call), @call, call)`;
    this.database.transaction(() => {
      this.database.prepare(sql).run({
        ...heard,
        id,
        snrDb,
        symbols,
        call: JSON.stringify(call),
        alarm: alarmOf(call) === null ? 'none' : 'raised',
      });
      if (id === null) this.note('dsc', describeDsc(call), heard);
    })();
  }

  note(kind: RadioLogEntry['kind'], text: string, { utcMs, source, dialHz }: Hearing): void {
    this.database.prepare('INSERT INTO watch_entries VALUES (?, ?, ?, ?, ?)').run(utcMs, source, kind, dialHz, text);
  }

  /** Those of the practice band and of recordings are seen only off the air, and real ones everywhere. */
  broadcasts(withPractice: boolean, limit: number): KeptBroadcast[] {
    return this.selectBroadcasts(`? OR source = 'air' ORDER BY id DESC LIMIT ?`, Number(withPractice), limit);
  }

  calls(withPractice: boolean, limit: number): KeptCall[] {
    return this.selectCalls(`? OR source = 'air' ORDER BY id DESC LIMIT ?`, Number(withPractice), limit);
  }

  markRead(id: number): void {
    this.database.prepare('UPDATE broadcasts SET is_read = 1 WHERE id = ?').run(id);
  }

  alarms(): WatchAlarm[] {
    const raised = `alarm = 'raised'`;
    const alarm = (
      kind: WatchAlarm['kind'],
      { id, firstMs, isPractice }: KeptCall | KeptBroadcast,
      text: string,
    ): WatchAlarm => ({ kind, id, utcMs: firstMs, isPractice, text });
    return [
      ...this.selectCalls(raised).map((kept) => alarm('dsc', kept, describeDsc(kept.call))),
      ...this.selectBroadcasts(raised).map((kept) => alarm('navtex', kept, titleOf(kept.text))),
    ];
  }

  acknowledge(kind: WatchAlarm['kind'], id: number): void {
    this.database
      .prepare(`UPDATE ${TABLES[kind]} SET alarm = 'acknowledged' WHERE id = ? AND alarm = 'raised'`)
      .run(id);
  }

  log(isPractice: boolean, dayMs: number): RadioLogEntry[] {
    const fromMs = Math.floor(dayMs / DAY_MS) * DAY_MS;
    const within = (column: string): string => `${column} >= ? AND ${column} < ? AND (source != 'air') = ?`;
    const values = [fromMs, fromMs + DAY_MS, Number(isPractice)];
    const entries = `SELECT utc_ms AS utcMs, kind, dial_hz AS dialHz, text FROM watch_entries WHERE ${within('utc_ms')} ORDER BY rowid`;
    const links = `SELECT start_ms AS startMs, dial_hz AS dialHz, mode, peer, is_caller AS isCaller, sent_bytes AS sentBytes,
      received_bytes AS receivedBytes, error FROM links WHERE ${within('start_ms')}`;
    const linked = this.database
      .prepare<unknown[], LinkRecord>(links)
      .all(values)
      .map((link): RadioLogEntry => {
        const { startMs, dialHz, mode, peer, isCaller, sentBytes, receivedBytes, error } = link;
        const traffic = `${sentBytes} bytes sent, ${receivedBytes} received${error === null ? '' : `; ${error}`}`;
        return {
          utcMs: startMs,
          kind: 'link',
          dialHz,
          text: `${LINK_MODE_FACTS[mode].title} link ${isCaller ? 'to' : 'from'} ${peer}: ${traffic}`,
        };
      });
    return [...this.database.prepare<unknown[], RadioLogEntry>(entries).all(values), ...linked].toSorted(
      (a, b) => a.utcMs - b.utcMs,
    );
  }

  private earlierCopy(
    text: string,
    to: string | null,
    { source, utcMs }: Hearing,
  ): { id: number; merged: string } | null {
    const { id: identity } = parseNavtex(text);
    if (identity !== null && isAlwaysShown(identity)) return null;
    const condition = `last_ms > ? AND source = ? AND coalesce(identity = ?, 1) AND coalesce(identity NOT LIKE '%00', 1)
      ORDER BY (identity = ?) IS 1 DESC, last_ms DESC LIMIT ${MOST_CANDIDATES}`;
    for (const kept of this.selectBroadcasts(
      condition,
      utcMs - 3_600_000 * IDENTITY_LIFE_HOURS,
      source,
      identity,
      identity,
    )) {
      const merged = kept.to === to ? mergeCopies(kept.text, text) : null;
      // With no identity to go by, a clean copy that differs may be today's forecast beside yesterday's.
      const isNamed = identity !== null && kept.identity !== null;
      if (merged !== null && (isNamed || merged === mergeCopies(text, kept.text))) return { id: kept.id, merged };
    }
    return null;
  }

  private selectBroadcasts(condition: string, ...values: unknown[]): KeptBroadcast[] {
    const sql = `SELECT ${HEARD}, identity, text, recipient AS "to", is_read AS isRead FROM broadcasts WHERE ${condition}`;
    const rows = this.database
      .prepare<unknown[], Omit<KeptBroadcast, 'isRead' | 'isPractice'> & Record<'isRead' | 'isPractice', number>>(sql)
      .all(values);
    return rows.map((row) => ({ ...row, isRead: row.isRead === 1, isPractice: row.isPractice === 1 }));
  }

  private selectCalls(condition: string, ...values: unknown[]): KeptCall[] {
    const sql = `SELECT ${HEARD}, call FROM dsc_calls WHERE ${condition}`;
    const rows = this.database
      .prepare<unknown[], Omit<KeptCall, 'call' | 'isPractice'> & { call: string; isPractice: number }>(sql)
      .all(values);
    return rows.map((row) => ({ ...row, call: JSON.parse(row.call), isPractice: row.isPractice === 1 }));
  }
}
