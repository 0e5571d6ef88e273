-- Times are whole microseconds: `t` on a rover's clock, `_at` since 1970 on the station's.
-- AUTOINCREMENT keeps an id from ever naming a second thing.

CREATE TABLE station (
    id TEXT NOT NULL
) STRICT;
INSERT INTO station VALUES (lower(hex(randomblob(8))));

CREATE TABLE sessions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    description TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    alert_revision INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE rovers (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    name TEXT NOT NULL,
    description TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    -- A summary of the rover's log, written with every batch.
    revision INTEGER NOT NULL DEFAULT 0,
    records INTEGER NOT NULL DEFAULT 0,
    first_t INTEGER,
    last_t INTEGER,
    members INTEGER NOT NULL DEFAULT 0,
    slots INTEGER NOT NULL DEFAULT 0,
    fix_t INTEGER,
    fix_lat REAL,
    fix_lon REAL,
    heard_at INTEGER,
    UNIQUE (session_id, name)
) STRICT;

-- The log. A rover's chunks never overlap, and records with one time share a chunk.
CREATE TABLE chunks (
    rover_id INTEGER NOT NULL REFERENCES rovers ON DELETE CASCADE,
    first_t INTEGER NOT NULL,
    last_t INTEGER NOT NULL,
    frames BLOB NOT NULL,
    UNIQUE (rover_id, first_t)
) STRICT;

-- Batches that reached back into the log, and how far. They say which estimates are stale.
CREATE TABLE late_arrivals (
    rover_id INTEGER NOT NULL REFERENCES rovers ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    t INTEGER NOT NULL,
    PRIMARY KEY (rover_id, revision)
) STRICT, WITHOUT ROWID;

CREATE TABLE channels (
    rover_id INTEGER NOT NULL REFERENCES rovers ON DELETE CASCADE,
    member INTEGER NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (rover_id, member, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE alerts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    rover_id INTEGER NOT NULL REFERENCES rovers ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    kind TEXT NOT NULL,
    t INTEGER NOT NULL,
    cleared_t INTEGER,
    withdrawn INTEGER NOT NULL DEFAULT 0,
    raised_at INTEGER NOT NULL,
    acknowledged_by TEXT,
    acknowledged_at INTEGER,
    comment TEXT
) STRICT;
CREATE INDEX alerts_by_session ON alerts (session_id);
CREATE INDEX alerts_by_revision ON alerts (session_id, revision);
CREATE INDEX alerts_by_end ON alerts (rover_id, kind, cleared_t);

CREATE TABLE tokens (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    hash BLOB NOT NULL UNIQUE,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    session TEXT NOT NULL,
    rover TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;

-- Console cookies. One made with a sign-in link has no token.
CREATE TABLE logins (
    hash BLOB PRIMARY KEY,
    token_hash BLOB,
    expires_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
