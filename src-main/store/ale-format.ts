// The tables of ALE. Part of a migration, and so never changed once it is released.

export const ALE_TABLES = `
  CREATE TABLE ale_qualities (
    source TEXT NOT NULL,
    station TEXT NOT NULL,
    channel_hz INTEGER NOT NULL,
    utc_ms INTEGER NOT NULL,
    -- SINAD and BER code as JSON: how we hear it, and how it says that it hears us.
    heard TEXT NOT NULL,
    reported TEXT NOT NULL,
    failures INTEGER NOT NULL,
    PRIMARY KEY (source, station, channel_hz)
  ) STRICT;
  CREATE TABLE ale_entries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    source TEXT NOT NULL,
    utc_ms INTEGER NOT NULL,
    kind TEXT NOT NULL,
    sender TEXT,
    recipient TEXT,
    channel_hz INTEGER,
    text TEXT NOT NULL,
    status TEXT NOT NULL
  ) STRICT;
  CREATE INDEX ale_entries_by_list ON ale_entries (source, kind = 'frame', id);
  CREATE INDEX ale_entries_waiting ON ale_entries (id) WHERE status = 'waiting';`;
