// The tables of the mail, on board and ashore. Part of a migration, and so never changed once it is released.

export const MAIL_TABLES = `
  CREATE TABLE mail_accounts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    full_name TEXT NOT NULL,
    -- Salt and scrypt hash.
    password BLOB,
    sent_bytes INTEGER NOT NULL DEFAULT 0,
    received_bytes INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  INSERT INTO mail_accounts (id, name, full_name) VALUES (1, 'master', '');
  CREATE TABLE mails (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    account_id INTEGER NOT NULL REFERENCES mail_accounts ON DELETE CASCADE,
    folder TEXT NOT NULL,
    is_trashed INTEGER NOT NULL DEFAULT 0,
    is_read INTEGER NOT NULL,
    is_practice INTEGER NOT NULL,
    size_bytes INTEGER NOT NULL,
    problem TEXT,
    -- Of large mail that still waits ashore.
    offer TEXT,
    offer_peer TEXT,
    offer_ref TEXT,
    head TEXT NOT NULL,
    words TEXT NOT NULL
  ) STRICT;
  CREATE INDEX mails_by_folder ON mails (account_id, is_trashed, folder, is_read);
  CREATE UNIQUE INDEX mails_by_offer ON mails (offer_peer, offer_ref, account_id) WHERE offer_peer NOT NULL;
  -- RFC 5322; for a draft, its fields in JSON.
  CREATE TABLE mail_contents (id INTEGER PRIMARY KEY REFERENCES mails ON DELETE CASCADE, bytes BLOB NOT NULL) STRICT;
  CREATE TABLE draft_attachments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    mail_id INTEGER NOT NULL REFERENCES mails ON DELETE CASCADE,
    name TEXT NOT NULL,
    type TEXT NOT NULL,
    content BLOB NOT NULL
  ) STRICT;
  CREATE INDEX draft_attachments_by_mail ON draft_attachments (mail_id);
  CREATE TABLE mail_contacts (
    account_id INTEGER NOT NULL REFERENCES mail_accounts ON DELETE CASCADE,
    address TEXT NOT NULL COLLATE NOCASE,
    name TEXT NOT NULL,
    PRIMARY KEY (account_id, address)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE parcels (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    queue TEXT NOT NULL,
    hash TEXT NOT NULL,
    size_bytes INTEGER NOT NULL,
    priority INTEGER NOT NULL,
    cover TEXT NOT NULL,
    mail_id INTEGER REFERENCES mails ON DELETE CASCADE,
    queued_ms INTEGER NOT NULL,
    is_begun INTEGER NOT NULL DEFAULT 0,
    is_offered INTEGER NOT NULL DEFAULT 0,
    bound_to TEXT
  ) STRICT;
  CREATE INDEX parcels_by_queue ON parcels (queue);
  CREATE INDEX parcels_by_mail ON parcels (mail_id);
  CREATE TABLE parcel_contents (id INTEGER PRIMARY KEY REFERENCES parcels ON DELETE CASCADE, bytes BLOB NOT NULL) STRICT;
  CREATE TABLE pieces (
    peer TEXT NOT NULL,
    ref TEXT NOT NULL,
    start INTEGER NOT NULL,
    utc_ms INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (peer, ref, start)
  ) STRICT;
  CREATE TABLE receipts (peer TEXT NOT NULL, ref TEXT NOT NULL, refusal TEXT, PRIMARY KEY (peer, ref)) STRICT, WITHOUT ROWID;

  CREATE TABLE coasts (call TEXT PRIMARY KEY, entry TEXT NOT NULL, secret TEXT NOT NULL) STRICT;
  -- Calls made and beacons heard.
  CREATE TABLE channel_reports (
    call TEXT NOT NULL,
    dial_hz INTEGER NOT NULL,
    utc_ms INTEGER NOT NULL,
    kind TEXT NOT NULL,
    snr_db REAL
  ) STRICT;
  CREATE INDEX channel_reports_by_time ON channel_reports (utc_ms);

  CREATE TABLE ships (
    call TEXT PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    key TEXT NOT NULL,
    track_to TEXT,
    heard_ms INTEGER
  ) STRICT;
  CREATE TABLE tracks (
    call TEXT NOT NULL,
    utc_ms INTEGER NOT NULL,
    latitude REAL NOT NULL,
    longitude REAL NOT NULL,
    PRIMARY KEY (call, utc_ms)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE uplink (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    sender TEXT NOT NULL,
    recipients TEXT NOT NULL,
    priority INTEGER NOT NULL,
    queued_ms INTEGER NOT NULL,
    due_ms INTEGER NOT NULL,
    tries INTEGER NOT NULL DEFAULT 0,
    problem TEXT,
    raw BLOB NOT NULL
  ) STRICT;
  CREATE INDEX uplink_by_due ON uplink (due_ms);`;
