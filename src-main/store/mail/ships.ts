// The ships that a gateway serves, and where each has been.
import { InputError } from '../../../src-shared/errors.ts';
import type { Fix } from '../../../src-shared/fix.ts';
import type { Database } from '../database.ts';

export interface Ship {
  call: string;
  /** What stands before the @. */
  name: string;
  key: string;
  /** The address to which each new position is mailed. */
  trackTo: string | null;
}

export interface HeardShip extends Ship {
  heardMs: number | null;
}

const COLUMNS = 'call, name, key, track_to AS trackTo, heard_ms AS heardMs';

export class Ships {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  list(): HeardShip[] {
    return this.database.prepare<[], HeardShip>(`SELECT ${COLUMNS} FROM ships ORDER BY call`).all();
  }

  withCall(call: string): HeardShip | undefined {
    return this.database.prepare<[string], HeardShip>(`SELECT ${COLUMNS} FROM ships WHERE call = ?`).get(call);
  }

  /** By its name or its call sign, in any case. */
  addressedAs(word: string): HeardShip | undefined {
    const sql = `SELECT ${COLUMNS} FROM ships WHERE name = lower(@word) OR call = upper(@word)`;
    return this.database.prepare<{ word: string }, HeardShip>(sql).get({ word });
  }

  save(ship: Ship): void {
    for (const word of [ship.name, ship.call]) {
      const other = this.addressedAs(word);
      if (other !== undefined && other.call !== ship.call)
        throw new InputError(`${word} is an address of ${other.call}`);
    }
    const sql = `INSERT INTO ships VALUES (@call, @name, @key, @trackTo, NULL)
      ON CONFLICT (call) DO UPDATE SET name = @name, key = @key, track_to = @trackTo`;
    this.database.prepare(sql).run(ship);
  }

  remove(call: string): void {
    this.database.prepare('DELETE FROM ships WHERE call = ?').run(call);
  }

  noteHeard(call: string, utcMs: number): void {
    this.database.prepare('UPDATE ships SET heard_ms = ? WHERE call = ?').run(utcMs, call);
  }

  /** False if it is known already. */
  addFix(call: string, { atMs, latitude, longitude }: Fix): boolean {
    const sql = 'INSERT OR IGNORE INTO tracks VALUES (?, ?, ?, ?)';
    return this.database.prepare(sql).run(call, atMs, latitude, longitude).changes > 0;
  }

  track(call: string): Fix[] {
    const sql = 'SELECT utc_ms AS atMs, latitude, longitude FROM tracks WHERE call = ? ORDER BY utc_ms';
    return this.database.prepare<[string], Fix>(sql).all(call);
  }
}
