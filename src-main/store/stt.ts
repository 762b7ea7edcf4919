// STT's stations, messages, telemetry and packets.
import type { Source } from '../../src-shared/station-state.ts';
import {
  READINGS,
  type KeptMessage,
  type KeptPacket,
  type Reading,
  type Readings,
  type SttRecords,
  type SttStation,
} from '../../src-shared/stt-desk.ts';
import type { Database } from './database.ts';

const LISTED = { stations: 100, messages: 200, packets: 60 };
const PLOTTED_STEPS = 300;

export type StationChange = Partial<SttStation> & { call: string };

export class SttStore {
  private readonly database: Database;
  private readonly source: Source;

  constructor(database: Database, source: Source) {
    this.database = database;
    this.source = source;
  }

  addPacket(utcMs: number, dialHz: number, station: string | null, bytes: Uint8Array, text: string): void {
    const sql = 'INSERT INTO stt_packets VALUES (NULL, ?, ?, ?, ?, ?, ?)';
    this.database.prepare(sql).run(this.source, utcMs, dialHz, station, bytes, text);
  }

  changeStation(change: StationChange, heardMs: number): void {
    const known = this.database
      .prepare<[Source, string], string>('SELECT facts FROM stt_stations WHERE source = ? AND call = ?')
      .pluck()
      .get(this.source, change.call);
    const station: SttStation = { to: null, via: null, ...JSON.parse(known ?? '{}'), ...change, heardMs };
    this.database
      .prepare('REPLACE INTO stt_stations VALUES (?, ?, ?, ?)')
      .run(this.source, change.call, heardMs, JSON.stringify(station));
  }

  /** False for a repeat. */
  addMessage({ utcMs, from, to, text, status }: Omit<KeptMessage, 'id'>): boolean {
    const sql = `INSERT INTO stt_messages VALUES (NULL, ?, ?, ?, ?, ?, ?)
      ON CONFLICT DO UPDATE SET status = 'sent' WHERE excluded.status = 'sent'`;
    return this.database.prepare(sql).run(this.source, utcMs, from ?? '', to ?? '', text, status).changes > 0;
  }

  /** Within one packet, a later block's value replaces an earlier one's. */
  addReading(call: string, utcMs: number, name: Reading, value: number): void {
    this.database
      .prepare('REPLACE INTO stt_readings VALUES (?, ?, ?, ?, ?)')
      .run(this.source, call, utcMs, name, value);
  }

  /** Stations and messages stay. */
  forgetBefore(utcMs: number): void {
    const calls = 'SELECT call FROM stt_stations WHERE source = @source';
    for (const sql of [
      'DELETE FROM stt_packets WHERE source = @source AND utc_ms < @utcMs',
      `DELETE FROM stt_readings WHERE source = @source AND call IN (${calls}) AND utc_ms < @utcMs`,
    ])
      this.database.prepare(sql).run({ source: this.source, utcMs });
  }

  read(): SttRecords {
    const newest = <Row>(columns: string, table: keyof typeof LISTED, order: string): Row[] =>
      this.database
        .prepare<[Source], Row>(
          `SELECT ${columns} FROM stt_${table} WHERE source = ? ORDER BY ${order} DESC LIMIT ${LISTED[table]}`,
        )
        .all(this.source);
    return {
      stations: newest<{ facts: string }>('facts', 'stations', 'heard_ms').map(({ facts }) => JSON.parse(facts)),
      messages: newest<KeptMessage>(
        `id, utc_ms AS utcMs, nullif(sender, '') AS "from", nullif(target, '') AS "to", text, status`,
        'messages',
        'id',
      ),
      packets: newest<KeptPacket>('id, utc_ms AS utcMs, station, text', 'packets', 'utc_ms'),
    };
  }

  /** For `inSlices`. The steps lie on a fixed raster, so that a plot does not jitter as it moves. */
  *readings(call: string, fromMs: number, untilMs: number): Generator<void, Readings> {
    const stepMs = Math.ceil((untilMs - fromMs) / PLOTTED_STEPS);
    const step = this.database.prepare<unknown[], { name: Reading; utcMs: number; value: number }>(
      `SELECT name, round(avg(utc_ms)) AS utcMs, round(avg(value), 2) AS value FROM stt_readings
       WHERE source = ? AND call = ? AND utc_ms >= ? AND utc_ms < ? GROUP BY name`,
    );
    const series: Readings['series'] = READINGS.map((name) => ({ name, points: [] }));
    for (let startMs = stepMs * Math.ceil(fromMs / stepMs); startMs <= untilMs; startMs += stepMs) {
      for (const { name, utcMs, value } of step.all(this.source, call, startMs, startMs + stepMs))
        series[READINGS.indexOf(name)]?.points.push([utcMs, value]);
      yield;
    }
    return { untilMs, stepMs, series: series.filter(({ points }) => points.length > 0) };
  }
}
