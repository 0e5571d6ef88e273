-- A session's prior map: the two files of a ROS map, as they were uploaded.
CREATE TABLE prior_maps (
    session_id INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
    set_by TEXT NOT NULL,
    set_at INTEGER NOT NULL,
    yaml BLOB NOT NULL,
    image BLOB NOT NULL
) STRICT;
