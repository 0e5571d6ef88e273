/* Merges a batch into a log's chunks. Only the chunks that its records fall in are rewritten. */
#include <stdlib.h>

#include "server/base/clock.h"
#include "server/store/chunk.h"
#include "server/store/log.h"

#define CHUNK_SIZE (32 * KIB)

/* A chunk below this takes in what follows it, so that one record a batch is not one row each. */
#define SMALL_CHUNK (2 * KIB)

typedef struct {
    frame frame;
    size_t arrival; /* Stored records come before all of the batch. */
    bool is_new;
} item;

typedef struct {
    database *db;
    int64_t rover;
    buffer incoming, merged; /* Of items. */
    buffer stored, chunk;    /* Of frames. */
    size_t accepted;
    cairn_time earliest, latest; /* Of those accepted. */
} merge;

static int by_arrival(const item *a, const item *b) {
    return a->is_new != b->is_new ? a->is_new - b->is_new
                                  : (a->arrival > b->arrival) - (a->arrival < b->arrival);
}

static int by_time(const void *first, const void *second) {
    const item *a = first, *b = second;
    return a->frame.t != b->frame.t ? (a->frame.t < b->frame.t ? -1 : 1) : by_arrival(a, b);
}

static int by_content(const void *first, const void *second) {
    const item *a = first, *b = second;
    const int order = packed_compare(&a->frame, &b->frame);
    return order ? order : by_arrival(a, b);
}

static bool list_items(span frames, bool is_new, buffer *items, problem *error) {
    item next = {.is_new = is_new};
    for (; packed_next(&frames, &next.frame); next.arrival++)
        buffer_append(items, &next, sizeof next);
    if (frames.length > 0)
        return packed_refuse_damage(error);
    return buffer_ok(items, error);
}

/* Sorts by time and arrival, and keeps the first of any that are equal. */
static void put_in_order(buffer *list) {
    item *items = BUFFER_ITEMS(item, list);
    const size_t count = BUFFER_COUNT(item, list);
    size_t rising = 1;
    while (rising < count && items[rising - 1].frame.t < items[rising].frame.t)
        rising++;
    if (rising >= count)
        return;
    qsort(items, count, sizeof *items, by_content);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (packed_compare(&items[kept - 1].frame, &items[i].frame) != 0)
            items[kept++] = items[i];
    qsort(items, kept, sizeof *items, by_time);
    list->size = kept * sizeof *items;
}

/* The first time of the chunk that a record at `t` belongs in; CAIRN_NEVER if it starts one. */
static cairn_time find_chunk_for(merge *self, cairn_time t) {
    sqlite3_stmt *query =
        sql_query(self->db,
                  "SELECT first_t, last_t, length(frames) FROM chunks"
                  " WHERE rover_id = ? AND first_t <= ? ORDER BY first_t DESC LIMIT 1",
                  SQL_ARGS(sql_int(self->rover), sql_int(t)));
    const bool joins =
        sql_row(self->db, query) && (sqlite3_column_int64(query, 1) >= t ||
                                     sqlite3_column_int64(query, 2) < (int64_t)SMALL_CHUNK);
    const cairn_time first_t = joins ? sqlite3_column_int64(query, 0) : CAIRN_NEVER;
    sqlite3_reset(query);
    return first_t;
}

/* Copies out the chunk that a record at `t` belongs in, if any, and gives its first time. */
static bool load_chunk_for(merge *self, cairn_time t, cairn_time *first_t, problem *error) {
    self->stored.size = 0;
    *first_t = find_chunk_for(self, t);
    if (*first_t == CAIRN_NEVER)
        return true;
    sqlite3_stmt *query = sql_query(
        self->db, "SELECT " CHUNK_COLUMNS " FROM chunks WHERE rover_id = ? AND first_t = ?",
        SQL_ARGS(sql_int(self->rover), sql_int(*first_t)));
    chunk found = {.last_t = CAIRN_DAWN};
    const bool sound = sql_row(self->db, query) && chunk_read(query, &found, error);
    if (sound)
        buffer_append(&self->stored, found.frames.start, found.frames.length);
    else
        *first_t = CAIRN_NEVER; /* Damage must not hold up the records that follow it. */
    sqlite3_reset(query);
    return (sound || t > found.last_t) && buffer_ok(&self->stored, error);
}

/* Appends the items that share the first one's time to the chunk; `*count` becomes their number. */
static bool take_instant(merge *self, const item *items, size_t *count, problem *error) {
    const size_t available = *count, before = self->chunk.size;
    for (*count = 0; *count < available && items[*count].frame.t == items->frame.t; ++*count)
        buffer_append(&self->chunk, items[*count].frame.bytes.start,
                      items[*count].frame.bytes.length);
    if (*count > INSTANT_RECORD_LIMIT || self->chunk.size - before > INSTANT_SIZE_LIMIT)
        return problem_in_member(error, "t", "",
                                 "is %.6f in too many records: at most %d, or %zu MiB of them, may "
                                 "share one time",
                                 cairn_seconds(items->frame.t), INSTANT_RECORD_LIMIT,
                                 INSTANT_SIZE_LIMIT / MIB);
    return buffer_ok(&self->chunk, error);
}

static bool write_chunks(merge *self, problem *error) {
    const item *items = BUFFER_ITEMS(const item, &self->merged);
    const size_t count = BUFFER_COUNT(item, &self->merged);
    for (size_t at = 0; at < count;) {
        const cairn_time first_t = items[at].frame.t;
        for (self->chunk.size = 0; at < count && self->chunk.size < CHUNK_SIZE;) {
            size_t taken = count - at;
            if (!take_instant(self, items + at, &taken, error))
                return false;
            at += taken;
        }
        sql_run(self->db, "INSERT INTO chunks VALUES (?, ?, ?, ?, ?)",
                SQL_ARGS(sql_int(self->rover), sql_int(first_t), sql_int(items[at - 1].frame.t),
                         sql_blob(self->chunk.data, self->chunk.size),
                         sql_int(sql_checksum(buffer_span(&self->chunk)))));
    }
    return true;
}

static size_t count_new(merge *self) {
    size_t added = 0;
    for (size_t i = 0; i < BUFFER_COUNT(item, &self->merged); i++) {
        const item *next = &BUFFER_ITEMS(const item, &self->merged)[i];
        if (next->is_new) {
            added++;
            self->earliest = cairn_time_earlier(self->earliest, next->frame.t);
            self->latest = cairn_time_later(self->latest, next->frame.t);
        }
    }
    return added;
}

/* Stores the incoming items from `*at` that come before the next stored chunk. */
static bool merge_stretch(merge *self, size_t *at, problem *error) {
    const item *incoming = BUFFER_ITEMS(const item, &self->incoming);
    const cairn_time t = incoming[*at].frame.t;
    cairn_time replaced;
    const cairn_time next_chunk =
        sql_number(self->db, "SELECT min(first_t) FROM chunks WHERE rover_id = ? AND first_t > ?",
                   SQL_ARGS(sql_int(self->rover), sql_int(t)), CAIRN_NEVER);
    self->merged.size = 0;
    if (!load_chunk_for(self, t, &replaced, error) ||
        !list_items(buffer_span(&self->stored), false, &self->merged, error))
        return false;
    for (; *at < BUFFER_COUNT(item, &self->incoming) && incoming[*at].frame.t < next_chunk; ++*at)
        buffer_append(&self->merged, &incoming[*at], sizeof *incoming);
    if (!buffer_ok(&self->merged, error))
        return false;
    put_in_order(&self->merged);
    const size_t added = count_new(self);
    self->accepted += added;
    if (added > 0 && replaced != CAIRN_NEVER)
        sql_run(self->db, "DELETE FROM chunks WHERE rover_id = ? AND first_t = ?",
                SQL_ARGS(sql_int(self->rover), sql_int(replaced)));
    return added == 0 || write_chunks(self, error);
}

static bool merge_batch(merge *self, const batch *records, problem *error) {
    bool merged = list_items(buffer_span(&records->packed), true, &self->incoming, error);
    if (merged)
        put_in_order(&self->incoming);
    for (size_t at = 0; merged && at < BUFFER_COUNT(item, &self->incoming);)
        merged = merge_stretch(self, &at, error);
    buffer_release(&self->incoming);
    buffer_release(&self->merged);
    buffer_release(&self->stored);
    buffer_release(&self->chunk);
    return merged;
}

bool log_check_batch(const batch *records, problem *error) {
    merge trial = {0};
    bool fits = list_items(buffer_span(&records->packed), true, &trial.incoming, error);
    if (fits)
        put_in_order(&trial.incoming);
    const size_t count = BUFFER_COUNT(item, &trial.incoming);
    for (size_t at = 0, taken; fits && at < count; at += taken) {
        taken = count - at;
        trial.chunk.size = 0;
        fits = take_instant(&trial, BUFFER_ITEMS(const item, &trial.incoming) + at, &taken, error);
    }
    buffer_release(&trial.incoming);
    buffer_release(&trial.chunk);
    return fits;
}

static bool add_channels(database *db, int64_t rover, const buffer *channels, problem *error) {
    int64_t added = 0;
    for (size_t i = 0; i < BUFFER_COUNT(channel, channels); i++) {
        const channel *next = &BUFFER_ITEMS(const channel, channels)[i];
        added += sql_run(db, "INSERT OR IGNORE INTO channels VALUES (?, ?, ?)",
                         SQL_ARGS(sql_int(rover), sql_int(next->member), sql_text(next->name)));
    }
    if (added > 0 && sql_number(db, "SELECT count(*) FROM channels WHERE rover_id = ?",
                                SQL_ARGS(sql_int(rover)), 0) > CHANNEL_LIMIT)
        return problem_set(error, PROBLEM_INVALID,
                           "a rover may use at most %d different sensor, field and value names",
                           CHANNEL_LIMIT);
    return true;
}

static void raise_revision(database *db, int64_t rover, cairn_time from, log_summary *log) {
    log->revision++;
    if (from <= log->last_t)
        sql_run(db, "INSERT INTO late_arrivals VALUES (?, ?, ?)",
                SQL_ARGS(sql_int(rover), sql_int(log->revision), sql_int(from)));
}

static void note_growth(const merge *done, const batch *records, log_summary *log) {
    raise_revision(done->db, done->rover, done->earliest, log);
    log->records += (int64_t)done->accepted;
    log->first_t = cairn_time_earlier(log->first_t, done->earliest);
    log->last_t = cairn_time_later(log->last_t, done->latest);
    log->members |= records->members;
    log->slots |= records->slots;
    log->fix = first_fix_of(log->fix, records->fix);
}

static void save_summary(database *db, int64_t rover, const log_summary *log) {
    sql_run(db,
            "UPDATE rovers SET revision = ?, records = ?, first_t = ?, last_t = ?, members = ?,"
            " slots = ?, fix_t = ?, fix_lat = ?, fix_lon = ?, heard_at = ? WHERE id = ?",
            SQL_ARGS(sql_int(log->revision), sql_int(log->records), sql_time(log->first_t),
                     sql_time(log->last_t), sql_int(log->members), sql_int(log->slots),
                     sql_time(log->fix.t), sql_real(log->fix.lat), sql_real(log->fix.lon),
                     sql_time(log->heard_at), sql_int(rover)));
}

void log_revise(database *db, int64_t rover, cairn_time from, log_summary *summary) {
    raise_revision(db, rover, from, summary);
    save_summary(db, rover, summary);
}

bool log_append(database *db, int64_t rover, const batch *records, log_summary *summary,
                size_t *accepted, problem *error) {
    merge work = {.db = db, .rover = rover, .earliest = CAIRN_NEVER, .latest = CAIRN_DAWN};
    if (!log_read_summary(db, rover, summary, error) || !merge_batch(&work, records, error) ||
        !add_channels(db, rover, &records->channels, error))
        return false;
    if (work.accepted > 0)
        note_growth(&work, records, summary);
    /* Always later than before, so that two summaries can be told apart by it. */
    summary->heard_at = cairn_time_later(clock_wall(), summary->heard_at + 1);
    save_summary(db, rover, summary);
    *accepted = work.accepted;
    return true;
}
