-- What rovers were told to do. The one in force is the newest that has begun.
CREATE TABLE tasks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    rover_id INTEGER NOT NULL REFERENCES rovers ON DELETE CASCADE,
    description TEXT NOT NULL,
    from_t INTEGER NOT NULL,
    set_by TEXT NOT NULL,
    set_at INTEGER NOT NULL,
    status TEXT NOT NULL DEFAULT 'running',
    ended_t INTEGER,
    reason TEXT
) STRICT;
CREATE INDEX tasks_by_rover ON tasks (rover_id);
