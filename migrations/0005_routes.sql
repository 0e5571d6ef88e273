-- One version of a taught route. It outlives the session that it came from, so it only names that.
CREATE TABLE routes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- NULL once it is replaced or deleted. The row then stays only while a task refers to it.
    name TEXT UNIQUE,
    taught_as TEXT NOT NULL,
    session TEXT NOT NULL,
    rover TEXT NOT NULL,
    first_t INTEGER NOT NULL,
    last_t INTEGER NOT NULL,
    taught_by TEXT NOT NULL,
    taught_at INTEGER NOT NULL,
    -- What was learned, so that a list need not learn it again.
    length REAL NOT NULL,
    keyframes INTEGER NOT NULL,
    landmarks INTEGER NOT NULL,
    -- The lesson: the teacher's description at the time, and its motion and landmarks, packed.
    description TEXT NOT NULL,
    frames BLOB NOT NULL
) STRICT;

-- The version that a task to repeat a route was given.
ALTER TABLE tasks ADD COLUMN route_id INTEGER REFERENCES routes;
CREATE INDEX tasks_by_route ON tasks (route_id);
