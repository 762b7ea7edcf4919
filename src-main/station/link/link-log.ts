// Writes links and their text to the database. What cannot be written is kept, with an alarm, and tried again.
import { messageOf } from '../../../src-shared/errors.ts';
import type { LinkEntry, LinkRecord } from '../../../src-shared/link.ts';
import type { Problem } from '../../../src-shared/station-state.ts';
import type { Database } from '../../store/database.ts';
import { closeOpenLinks, saveEntry, saveLink, type Unsaved } from '../../store/links.ts';
import type { Item } from './conversation.ts';

export class LinkLog {
  problem: Problem | null = null;
  private readonly database: Database;
  private readonly onChange: () => void;
  private readonly writes: (() => void)[] = [];
  private readonly entries = new WeakMap<Item, Pick<Unsaved<LinkEntry>, 'id' | 'utcMs'>>();

  constructor(database: Database, onChange: () => void) {
    this.database = database;
    this.onChange = onChange;
    this.writes.push(() => closeOpenLinks(database));
  }

  /** Gives it its id. */
  keepLink(link: Unsaved<LinkRecord>): void {
    this.write(() => (link.id = saveLink(this.database, link)));
  }

  keepItem(link: Unsaved<LinkRecord>, item: Item, utcMs: number): void {
    const entry = this.entries.get(item) ?? { id: null, utcMs };
    this.entries.set(item, entry);
    this.write(() => {
      const { direction, kind, text, bytes, status, content } = item;
      entry.id = saveEntry(this.database, link.id!, { ...entry, direction, kind, text, bytes, status }, content);
    });
  }

  /** One commit for each write, in order. */
  flush(): void {
    const waiting = this.writes.length;
    try {
      for (; this.writes.length > 0; this.writes.shift()) this.writes[0]!();
      this.problem = null;
    } catch (error) {
      const text = `The link's text and files are not saved yet (${messageOf(error)}); Sparks keeps trying.`;
      this.problem = { level: 'alarm', text };
    }
    if (this.writes.length < waiting) this.onChange();
  }

  private write(work: () => void): void {
    this.writes.push(work);
    if (this.problem === null) this.flush();
  }
}
