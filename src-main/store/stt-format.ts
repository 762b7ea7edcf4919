/** What is heard on the practice band is kept apart by `source`. */
export const STT_TABLES = `
  CREATE TABLE stt_stations (
    source TEXT NOT NULL,
    call TEXT NOT NULL,
    heard_ms INTEGER NOT NULL,
    -- An SttStation, as JSON.
    facts TEXT NOT NULL,
    PRIMARY KEY (source, call)
  ) STRICT;
  CREATE TABLE stt_messages (
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    utc_ms INTEGER NOT NULL,
    -- Empty for an unknown sender, and for everyone.
    sender TEXT NOT NULL,
    target TEXT NOT NULL,
    text TEXT NOT NULL,
    status TEXT NOT NULL,
    UNIQUE (source, utc_ms, sender, target, text)
  ) STRICT;
  CREATE TABLE stt_readings (
    source TEXT NOT NULL,
    call TEXT NOT NULL,
    utc_ms INTEGER NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (source, call, utc_ms, name)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE stt_packets (
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    utc_ms INTEGER NOT NULL,
    dial_hz INTEGER NOT NULL,
    station TEXT,
    bytes BLOB NOT NULL,
    text TEXT NOT NULL
  ) STRICT;
  CREATE INDEX stt_packets_by_time ON stt_packets (source, utc_ms);`;
