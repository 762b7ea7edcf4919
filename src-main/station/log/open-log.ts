// One logbook as the running station has it: with what has been worked, and the last search, kept at hand.
import type { LogQuery, QsoPage } from '../../../src-shared/api.ts';
import type { LogbookName, LoggedQso, Qso } from '../../../src-shared/qso.ts';
import type { CountryFile } from '../../interop/country-file.ts';
import type { Database } from '../../store/database.ts';
import { Logbook } from '../../store/logbook.ts';
import { inSlices } from '../../store/slices.ts';
import { Worked } from './worked.ts';

export class OpenLog {
  readonly logbook: Logbook;
  /** Null until the log has been read through. */
  worked: Worked | null = null;
  /** Settles when `worked` is up to date. */
  counted: Promise<void> = Promise.resolve();
  pending: LoggedQso[];
  private counting: Worked | null = null;
  private lastSearch = { key: '', ids: [] as number[] };

  constructor(database: Database, name: LogbookName) {
    this.logbook = new Logbook(database, name);
    this.pending = this.logbook.pending();
  }

  /** Scrolling asks for page after page of the same search. */
  list(query: LogQuery, offset: number, limit: number): QsoPage {
    const key = JSON.stringify([query, this.logbook.version]);
    if (key !== this.lastSearch.key) this.lastSearch = { key, ids: this.logbook.search(query) };
    const { ids } = this.lastSearch;
    return {
      total: ids.length,
      offset,
      qsos: this.logbook.read(ids.slice(offset, offset + limit)),
      undoable: this.logbook.undoable(),
    };
  }

  noteAdded(qso: Qso): void {
    this.worked?.add(qso);
    this.counting?.add(qso);
  }

  /** After any other change. A count that is under way gives up. */
  recount(countryFile: CountryFile): void {
    this.pending = this.logbook.pending();
    this.counting = new Worked(countryFile);
    this.counted = inSlices(this.count(this.counting));
  }

  close(): void {
    this.counting = null;
  }

  private *count(worked: Worked): Generator<void, void> {
    for (const qso of this.logbook.oldestFirst()) {
      worked.add(qso);
      yield;
      if (this.counting !== worked) return;
    }
    [this.worked, this.counting] = [worked, null];
  }
}
