// The database's format. Migration n brings it to version n; one that has been released is never changed.
import { ALE_TABLES } from './ale-format.ts';
import { MAIL_TABLES } from './mail/format.ts';
import { STT_TABLES } from './stt-format.ts';
import { WATCH_TABLES } from './watch-format.ts';

function qsoTable(name: string): string {
  return `
    CREATE TABLE ${name} (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      call TEXT NOT NULL,
      grid TEXT NOT NULL,
      mode TEXT NOT NULL,
      submode TEXT NOT NULL,
      band TEXT NOT NULL,
      frequency_hz INTEGER,
      start_ms INTEGER NOT NULL,
      end_ms INTEGER,
      report_sent TEXT NOT NULL,
      report_received TEXT NOT NULL,
      my_call TEXT NOT NULL,
      my_grid TEXT NOT NULL,
      extra TEXT NOT NULL,
      -- These two follow from the rest, and are here to be searched.
      words TEXT NOT NULL,
      is_confirmed INTEGER NOT NULL,
      -- Null in the log; 0 while it waits for the operator's word; else the number of the deletion that removed it.
      hidden INTEGER
    ) STRICT;
    CREATE INDEX ${name}_by_start ON ${name} (start_ms, words, band, mode, submode, is_confirmed, hidden) WHERE hidden IS NULL;
    CREATE INDEX ${name}_hidden ON ${name} (hidden) WHERE hidden IS NOT NULL;
    CREATE INDEX ${name}_by_call ON ${name} (call, start_ms) WHERE hidden IS NULL;`;
}

export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
   ${qsoTable('qsos')}
   ${qsoTable('practice_qsos')}
   CREATE TABLE messages (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     slot_ms INTEGER NOT NULL,
     direction TEXT NOT NULL,
     source TEXT NOT NULL,
     mode TEXT NOT NULL,
     dial_hz INTEGER NOT NULL,
     offset_hz INTEGER NOT NULL,
     snr_db INTEGER NOT NULL,
     dt_seconds REAL NOT NULL,
     text TEXT NOT NULL,
     a_priori INTEGER NOT NULL,
     is_doubtful INTEGER NOT NULL
   ) STRICT;
   CREATE INDEX messages_by_slot ON messages (slot_ms);
   CREATE TABLE hourly_counts (
     hour_ms INTEGER NOT NULL,
     source TEXT NOT NULL,
     band TEXT NOT NULL,
     count INTEGER NOT NULL,
     PRIMARY KEY (source, hour_ms, band)
   ) STRICT, WITHOUT ROWID;
   CREATE TABLE adif_fields (name TEXT PRIMARY KEY, type TEXT NOT NULL, userdef TEXT) STRICT;
   -- The one in use has no settings here: they are in the table of that name.
   CREATE TABLE profiles (name TEXT PRIMARY KEY COLLATE NOCASE, settings TEXT) STRICT;
   INSERT INTO profiles VALUES ('Default', NULL);`,

  `CREATE TABLE links (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     source TEXT NOT NULL,
     mode TEXT NOT NULL,
     peer TEXT NOT NULL,
     dial_hz INTEGER NOT NULL,
     tx_dial_hz INTEGER,
     is_caller INTEGER NOT NULL,
     start_ms INTEGER NOT NULL,
     end_ms INTEGER,
     sent_bytes INTEGER NOT NULL,
     received_bytes INTEGER NOT NULL,
     error TEXT
   ) STRICT;
   CREATE TABLE link_entries (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     link_id INTEGER NOT NULL REFERENCES links,
     utc_ms INTEGER NOT NULL,
     direction TEXT NOT NULL,
     kind TEXT NOT NULL,
     text TEXT NOT NULL,
     bytes INTEGER NOT NULL,
     status TEXT NOT NULL,
     -- Of a received file, as much as came.
     content BLOB
   ) STRICT;
   CREATE INDEX link_entries_by_link ON link_entries (link_id);`,

  MAIL_TABLES,
  STT_TABLES,
  WATCH_TABLES,
  ALE_TABLES,
];
