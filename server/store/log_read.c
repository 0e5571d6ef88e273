#include "server/store/chunk.h"
#include "server/store/log.h"

log_summary log_summary_empty(void) {
    return (log_summary){
        .first_t = CAIRN_NEVER, .last_t = CAIRN_DAWN, .fix.t = CAIRN_NEVER, .heard_at = CAIRN_DAWN};
}

bool log_read_summary(database *db, int64_t rover, log_summary *summary, problem *error) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT revision, records, first_t, last_t, members, slots,"
                                    " fix_t, fix_lat, fix_lon, heard_at FROM rovers WHERE id = ?",
                                    SQL_ARGS(sql_int(rover)));
    if (!sql_row(db, query))
        return problem_set(error, PROBLEM_NOT_FOUND, "the rover has been deleted");
    *summary =
        (log_summary){.revision = sqlite3_column_int64(query, 0),
                      .records = sqlite3_column_int64(query, 1),
                      .first_t = sql_column_or(query, 2, CAIRN_NEVER),
                      .last_t = sql_column_or(query, 3, CAIRN_DAWN),
                      .members = (unsigned)sqlite3_column_int64(query, 4),
                      .slots = (unsigned)sqlite3_column_int64(query, 5),
                      .fix = {sql_column_or(query, 6, CAIRN_NEVER), sqlite3_column_double(query, 7),
                              sqlite3_column_double(query, 8)},
                      .heard_at = sql_column_or(query, 9, CAIRN_DAWN)};
    sqlite3_reset(query);
    return true;
}

static span frames_after(span frames, cairn_time after) {
    frame next;
    for (span rest = frames; packed_next(&rest, &next) && next.t <= after;)
        frames = rest;
    return frames;
}

bool log_read(database *db, int64_t rover, cairn_time after, size_t enough, buffer *frames,
              problem *error) {
    sqlite3_stmt *query = sql_query(
        db,
        "SELECT " CHUNK_COLUMNS " FROM chunks WHERE rover_id = ?1 AND last_t > ?2 AND first_t >="
        " ifnull((SELECT max(first_t) FROM chunks WHERE rover_id = ?1 AND first_t <= ?2), ?2)"
        " ORDER BY first_t",
        SQL_ARGS(sql_int(rover), sql_int(after)));
    frames->size = 0;
    while (frames->size < enough && !frames->failed && sql_row(db, query)) {
        chunk next;
        /* What comes before the damage is given first. */
        if (!chunk_read(query, &next, error))
            return frames->size > 0;
        const span wanted = frames_after(next.frames, after);
        buffer_append(frames, wanted.start, wanted.length);
    }
    return buffer_ok(frames, error);
}

bool log_unchanged(database *db, int64_t rover, int64_t revision, cairn_time t) {
    return sql_number(db,
                      "SELECT NOT EXISTS (SELECT 1 FROM late_arrivals"
                      " WHERE rover_id = ? AND revision > ? AND t <= ?)",
                      SQL_ARGS(sql_int(rover), sql_int(revision), sql_int(t)), false);
}

bool log_read_channels(database *db, int64_t rover, buffer *channels, problem *error) {
    sqlite3_stmt *query = sql_query(
        db, "SELECT member, name FROM channels WHERE rover_id = ? AND member BETWEEN 0 AND ?",
        SQL_ARGS(sql_int(rover), sql_int(MEMBER_COUNT - 1)));
    while (sql_row(db, query)) {
        char name[NAME_SIZE];
        span_copy(sql_column_bytes(query, 1), name, sizeof name);
        if (!channels_add(channels, (record_member)sqlite3_column_int(query, 0), name, error))
            return false;
    }
    return true;
}
