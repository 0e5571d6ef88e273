-- What the estimates showed when an alert was raised, as a JSON object.
CREATE TABLE alert_evidence (
    alert_id INTEGER PRIMARY KEY REFERENCES alerts ON DELETE CASCADE,
    facts TEXT NOT NULL
) STRICT;

-- Ground that planning keeps out of. One that an entrapment marked has that alert, and stays as a
-- row when it is removed, so that recomputing does not mark it again.
CREATE TABLE hazards (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    alert_id INTEGER UNIQUE REFERENCES alerts ON DELETE SET NULL,
    x REAL NOT NULL,
    y REAL NOT NULL,
    radius REAL NOT NULL,
    marked_by TEXT,
    marked_at INTEGER NOT NULL,
    -- Empty if a later entrapment in the same place has replaced it.
    removed_by TEXT
) STRICT;
CREATE INDEX hazards_by_session ON hazards (session_id, removed_by);

CREATE TABLE commands (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    rover_id INTEGER NOT NULL REFERENCES rovers ON DELETE CASCADE,
    kind TEXT NOT NULL,
    target TEXT,
    arguments TEXT,
    status TEXT NOT NULL,
    expires_at INTEGER
) STRICT;
CREATE INDEX commands_by_status ON commands (rover_id, status);
CREATE INDEX commands_by_kind ON commands (rover_id, kind);

-- Each status that a command has had. `actor` is a token's name, or NULL for the station.
CREATE TABLE command_events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    command_id INTEGER NOT NULL REFERENCES commands ON DELETE CASCADE,
    status TEXT NOT NULL,
    actor TEXT,
    at INTEGER NOT NULL,
    detail TEXT
) STRICT;
CREATE INDEX command_events_by_command ON command_events (command_id);

-- One for each entrapment that was still going on when the station learned of it.
CREATE TABLE rescues (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    alert_id INTEGER NOT NULL UNIQUE REFERENCES alerts ON DELETE CASCADE,
    phase TEXT NOT NULL,
    reason TEXT NOT NULL,
    -- By name: the story outlives the rescuer.
    rescuer TEXT,
    -- The rescuer's own task when it was sent. Another one calls it off.
    rescuer_task INTEGER NOT NULL,
    command_id INTEGER NOT NULL,
    started_at INTEGER NOT NULL,
    ended_at INTEGER
) STRICT;
CREATE INDEX rescues_by_session ON rescues (session_id);
CREATE INDEX rescues_by_end ON rescues (session_id, ended_at);

CREATE TABLE rescue_events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    rescue_id INTEGER NOT NULL REFERENCES rescues ON DELETE CASCADE,
    kind TEXT NOT NULL,
    rescuer TEXT,
    actor TEXT,
    at INTEGER NOT NULL,
    detail TEXT NOT NULL
) STRICT;
CREATE INDEX rescue_events_by_rescue ON rescue_events (rescue_id);
