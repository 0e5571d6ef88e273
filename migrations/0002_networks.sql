-- Each file is kept as it was uploaded. Replacing one gives it a new id.
CREATE TABLE networks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    nodes INTEGER NOT NULL,
    file BLOB NOT NULL
) STRICT;

-- What an alert is about, for a kind that one rover can have several of: a network's node.
ALTER TABLE alerts ADD COLUMN subject TEXT;
