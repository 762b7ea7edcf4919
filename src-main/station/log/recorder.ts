// Writes contacts and messages to the database. What cannot be written is kept, shown, and tried again.
import { messageOf } from '../../../src-shared/errors.ts';
import type { LogbookName, Qso } from '../../../src-shared/qso.ts';
import type { Line, Problem } from '../../../src-shared/station-state.ts';
import { formatUtc } from '../../../src-shared/time.ts';
import type { Database } from '../../store/database.ts';
import { pruneHistory, saveLines } from '../../store/message-history.ts';
import type { LogDesk } from './log-desk.ts';

export class Recorder {
  private readonly database: Database;
  private readonly logDesk: LogDesk;
  private readonly contacts: { logbook: LogbookName; qso: Qso; isPending: boolean }[] = [];
  private lines: Line[] = [];
  private failure: string | null = null;

  constructor(database: Database, logDesk: LogDesk) {
    this.database = database;
    this.logDesk = logDesk;
  }

  get problem(): Problem | null {
    if (this.failure === null) return null;
    const unsaved = this.contacts.map(
      ({ qso }) =>
        `${qso.call} at ${formatUtc(qso.startMs)} UTC, sent ${qso.reportSent}, received ${qso.reportReceived}`,
    );
    if (unsaved.length === 0) return { level: 'warning', text: `Messages cannot be saved: ${this.failure}.` };
    return { level: 'alarm', text: `Not logged yet (${this.failure}); Sparks keeps trying: ${unsaved.join('; ')}.` };
  }

  addContact(logbook: LogbookName, qso: Qso, isPending: boolean): void {
    this.contacts.push({ logbook, qso, isPending });
    this.flush();
  }

  /** Lines wait for the next `flush`, so that a slot's messages share one commit. */
  addLine(line: Line): void {
    this.lines.push(line);
  }

  /** Messages from before `keepFromMs` are dropped, a few at a time. */
  flush(keepFromMs?: number): void {
    try {
      while (this.contacts.length > 0) {
        const { logbook, qso, isPending } = this.contacts[0]!;
        this.logDesk.add(logbook, qso, isPending);
        this.contacts.shift();
      }
      if (this.lines.length > 0) saveLines(this.database, this.lines);
      this.lines = [];
      if (keepFromMs !== undefined) pruneHistory(this.database, keepFromMs);
      this.failure = null;
    } catch (error) {
      this.failure = messageOf(error);
    }
  }
}
