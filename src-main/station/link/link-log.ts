// Writes links and their text to the database.
import type { LinkEntry, LinkRecord } from '../../../src-shared/link.ts';
import type { Database } from '../../store/database.ts';
import { closeOpenLinks, saveEntry, saveLink, type Unsaved } from '../../store/links.ts';
import { WriteQueue } from '../write-queue.ts';
import type { Item } from './conversation.ts';

export class LinkLog extends WriteQueue {
  private readonly database: Database;
  private readonly entries = new WeakMap<Item, Pick<Unsaved<LinkEntry>, 'id' | 'utcMs'>>();

  constructor(database: Database, onChange: () => void) {
    super("The link's text and files", onChange);
    this.database = database;
    this.write(() => closeOpenLinks(database));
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
}
