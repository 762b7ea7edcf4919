// The tables of the standing watch. Part of a migration, and so never changed once it is released.

const HEARD = `
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  source TEXT NOT NULL,
  first_ms INTEGER NOT NULL,
  last_ms INTEGER NOT NULL,
  copies INTEGER NOT NULL,
  dial_hz INTEGER NOT NULL,
  snr_db REAL NOT NULL,
  alarm TEXT NOT NULL`;

export const WATCH_TABLES = `
  CREATE TABLE broadcasts (${HEARD}, identity TEXT, recipient TEXT, is_read INTEGER NOT NULL, text TEXT NOT NULL) STRICT;
  CREATE INDEX broadcasts_by_time ON broadcasts (last_ms);
  CREATE INDEX broadcasts_raised ON broadcasts (id) WHERE alarm = 'raised';
  CREATE TABLE dsc_calls (${HEARD}, symbols TEXT NOT NULL, call TEXT NOT NULL) STRICT;
  CREATE INDEX dsc_calls_by_time ON dsc_calls (last_ms);
  CREATE INDEX dsc_calls_raised ON dsc_calls (id) WHERE alarm = 'raised';
  -- With the links, this is the radio log.
  CREATE TABLE watch_entries (
    utc_ms INTEGER NOT NULL,
    source TEXT NOT NULL,
    kind TEXT NOT NULL,
    dial_hz INTEGER NOT NULL,
    text TEXT NOT NULL
  ) STRICT;
  CREATE INDEX watch_entries_by_time ON watch_entries (utc_ms);`;
