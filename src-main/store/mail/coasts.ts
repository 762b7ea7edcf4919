// The directory of coast stations, and how each channel has fared.
import { InputError } from '../../../src-shared/errors.ts';
import { isShipKey, type Coast } from '../../../src-shared/mail/coasts.ts';
import { DAY_MS } from '../../../src-shared/time.ts';
import type { Database } from '../database.ts';

export interface KeyedCoast extends Coast {
  secret: string;
}

export interface ChannelReport {
  call: string;
  dialHz: number;
  utcMs: number;
  kind: 'linked' | 'failed' | 'busy' | 'beacon';
  snrDb: number | null;
}

const KEPT_MS = 60 * DAY_MS;

export class Coasts {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  list(): KeyedCoast[] {
    const rows = this.database
      .prepare<[], { entry: string; secret: string }>('SELECT entry, secret FROM coasts ORDER BY rowid')
      .all();
    return rows.map(({ entry, secret }) => ({ ...JSON.parse(entry), secret }));
  }

  save(coast: Coast, newSecret?: string): void {
    const old = this.list().find(({ call, protocol }) => call === coast.call && protocol === coast.protocol);
    const secret = newSecret ?? old?.secret ?? '';
    if (coast.protocol === 'sparks' && !isShipKey(secret))
      throw new InputError("The key takes 64 hex digits: the gateway's operator gets it on registering the ship");
    const sql =
      'INSERT INTO coasts VALUES (@call, @entry, @secret) ON CONFLICT DO UPDATE SET entry = @entry, secret = @secret';
    this.database.prepare(sql).run({ call: coast.call, entry: JSON.stringify(coast), secret });
  }

  remove(call: string): void {
    this.database.prepare('DELETE FROM coasts WHERE call = ?').run(call);
  }

  report(report: ChannelReport): void {
    this.database.transaction(() => {
      this.database.prepare('DELETE FROM channel_reports WHERE utc_ms < ?').run(Math.round(report.utcMs - KEPT_MS));
      const sql = 'INSERT INTO channel_reports VALUES (@call, @dialHz, round(@utcMs), @kind, @snrDb)';
      this.database.prepare(sql).run(report);
    })();
  }

  reports(): ChannelReport[] {
    const sql =
      'SELECT call, dial_hz AS dialHz, utc_ms AS utcMs, kind, snr_db AS snrDb FROM channel_reports ORDER BY utc_ms';
    return this.database.prepare<[], ChannelReport>(sql).all();
  }
}
