// The database's format. Migration n brings it to version n; one that has been released is never changed.

function qsoTable(name: string): string {
  return `
    CREATE TABLE ${name} (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      call TEXT NOT NULL,
      grid TEXT NOT NULL,
      mode TEXT NOT NULL,
      band TEXT NOT NULL,
      frequency_hz INTEGER,
      start_ms INTEGER NOT NULL,
      end_ms INTEGER,
      report_sent TEXT NOT NULL,
      report_received TEXT NOT NULL,
      my_call TEXT NOT NULL,
      my_grid TEXT NOT NULL,
      extra TEXT NOT NULL
    ) STRICT;
    CREATE INDEX ${name}_by_start ON ${name} (start_ms);
    CREATE INDEX ${name}_by_call ON ${name} (call, start_ms);`;
}

export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
   ${qsoTable('qsos')}
   ${qsoTable('practice_qsos')}
   CREATE TABLE messages (
     id INTEGER PRIMARY KEY,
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
   CREATE INDEX messages_by_slot ON messages (slot_ms);`,
];
