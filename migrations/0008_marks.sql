-- Stretches of a log that an operator has marked, for calibration.
CREATE TABLE marks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    rover_id INTEGER NOT NULL REFERENCES rovers ON DELETE CASCADE,
    label TEXT NOT NULL CHECK (label IN ('driving', 'stopped', 'stuck')),
    from_t INTEGER NOT NULL,
    to_t INTEGER NOT NULL,
    marked_by TEXT NOT NULL,
    marked_at INTEGER NOT NULL
) STRICT;
CREATE INDEX marks_by_rover ON marks (rover_id, from_t);
