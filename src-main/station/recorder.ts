// Writes contacts and messages to the database. What cannot be written is kept, shown, and tried again.
import type { StationEvent } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { LogbookName, Qso } from '../../src-shared/qso.ts';
import type { Line, Problem } from '../../src-shared/station-state.ts';
import type { Database } from '../store/database.ts';
import { Logbook } from '../store/logbook.ts';
import { saveLines } from '../store/message-history.ts';

export class Recorder {
  private readonly database: Database;
  private readonly emit: (event: StationEvent) => void;
  private readonly contacts: { logbook: LogbookName; qso: Qso }[] = [];
  private lines: Line[] = [];
  private failure: string | null = null;

  constructor(database: Database, emit: (event: StationEvent) => void) {
    this.database = database;
    this.emit = emit;
  }

  get problem(): Problem | null {
    if (this.failure === null) return null;
    const unsaved = this.contacts.map(({ qso }) => {
      const time = new Date(qso.startMs).toISOString().slice(0, 16).replace('T', ' ');
      return `${qso.call} at ${time} UTC, sent ${qso.reportSent}, received ${qso.reportReceived}`;
    });
    if (unsaved.length === 0) return { level: 'warning', text: `Messages cannot be saved: ${this.failure}.` };
    return { level: 'alarm', text: `Not logged yet (${this.failure}); Sparks keeps trying: ${unsaved.join('; ')}.` };
  }

  addContact(logbook: LogbookName, qso: Qso): void {
    this.contacts.push({ logbook, qso });
    this.flush();
  }

  /** Lines wait for the next `flush`, so that a slot's messages share one commit. */
  addLine(line: Line): void {
    this.lines.push(line);
  }

  flush(): void {
    try {
      while (this.contacts.length > 0) {
        const { logbook, qso } = this.contacts[0]!;
        const logged = new Logbook(this.database, logbook).add(qso);
        this.contacts.shift();
        this.emit({ type: 'logged', logbook, qso: logged });
      }
      if (this.lines.length > 0) saveLines(this.database, this.lines);
      this.lines = [];
      this.failure = null;
    } catch (error) {
      this.failure = messageOf(error);
    }
  }
}
