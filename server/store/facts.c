#include "server/store/facts.h"

#include <math.h>
#include <sodium.h>
#include <stdlib.h>

#include "server/base/json.h"

#define ROVERS "(SELECT id FROM rovers WHERE session_id = ?1)"
#define ALERTS "(SELECT id FROM alerts WHERE session_id = ?1)"

/* Each refers only to those above it. `key` is what a column that refers to it is called. */
static const struct {
    const char *name, *key, *query;
} tables[] = {
    {"rovers", "rover_id", NULL},
    {"routes", "route_id",
     "SELECT * FROM routes WHERE id IN (SELECT route_id FROM tasks WHERE rover_id IN " ROVERS
     ") ORDER BY id"},
    {"tasks", "rescuer_task", "SELECT * FROM tasks WHERE rover_id IN " ROVERS " ORDER BY id"},
    {"marks", NULL, "SELECT * FROM marks WHERE rover_id IN " ROVERS " ORDER BY id"},
    {"alerts", "alert_id", "SELECT * FROM alerts WHERE session_id = ?1 ORDER BY id"},
    {"alert_events", NULL, "SELECT * FROM alert_events WHERE alert_id IN " ALERTS " ORDER BY id"},
    {"alert_evidence", NULL, "SELECT * FROM alert_evidence WHERE alert_id IN " ALERTS},
    {"hazards", NULL, "SELECT * FROM hazards WHERE session_id = ?1 ORDER BY id"},
    {"commands", "command_id", "SELECT * FROM commands WHERE rover_id IN " ROVERS " ORDER BY id"},
    {"command_events", NULL,
     "SELECT * FROM command_events WHERE command_id IN"
     " (SELECT id FROM commands WHERE rover_id IN " ROVERS ") ORDER BY id"},
    {"rescues", "rescue_id", "SELECT * FROM rescues WHERE session_id = ?1 ORDER BY id"},
    {"rescue_events", NULL,
     "SELECT * FROM rescue_events WHERE rescue_id IN"
     " (SELECT id FROM rescues WHERE session_id = ?1) ORDER BY id"},
};

enum { GIVEN_TABLES = 4, TABLE_COUNT = COUNT_OF(tables) };

#define BASE64 sodium_base64_VARIANT_ORIGINAL

/* Larger than any time, and small enough that sums of times cannot overflow. */
#define INTEGER_LIMIT (INT64_C(1) << 61)

static json_t *blob_json(span bytes) {
    const size_t size = sodium_base64_encoded_len(bytes.length, BASE64);
    char *text = malloc(size);
    json_t *shown =
        text ? json_pack("{s:s}", "base64",
                         sodium_bin2base64(text, size, (const unsigned char *)bytes.start,
                                           bytes.length, BASE64))
             : NULL;
    free(text);
    return shown;
}

static json_t *column_json(sqlite3_stmt *query, int column) {
    switch (sqlite3_column_type(query, column)) {
    case SQLITE_INTEGER:
        return json_integer(sqlite3_column_int64(query, column));
    case SQLITE_FLOAT:
        return json_real(sqlite3_column_double(query, column));
    case SQLITE_TEXT:
        return json_string((const char *)sqlite3_column_text(query, column));
    case SQLITE_BLOB:
        return blob_json(sql_column_bytes(query, column));
    default:
        return json_null();
    }
}

bool facts_write(database *db, int64_t session, fact_scope scope, buffer *out, problem *error) {
    for (size_t i = 1; i < (scope == FACTS_ALL ? TABLE_COUNT : GIVEN_TABLES); i++) {
        sqlite3_stmt *query = sql_query(db, tables[i].query, SQL_ARGS(sql_int(session)));
        while (sql_row(db, query)) {
            json_t *row = json_object();
            for (int column = 0; column < sqlite3_column_count(query); column++)
                out->failed |= json_object_set_new(row, sqlite3_column_name(query, column),
                                                   column_json(query, column)) != 0;
            json_t *line = json_pack("{s:s, s:o}", "table", tables[i].name, "row", row);
            json_write(out, line);
            buffer_put(out, '\n');
            json_decref(line);
        }
    }
    return buffer_ok(out, error);
}

typedef struct {
    database *db;
    int64_t session;
    buffer ids[TABLE_COUNT]; /* Of id_pairs. */
    buffer sql;              /* That `insertion` was prepared from. */
    sqlite3_stmt *insertion;
} intake;

int id_pair_compare(const void *first, const void *second) {
    const id_pair *a = first, *b = second;
    return (a->there > b->there) - (a->there < b->there);
}

/* Of the table that a column refers to; NULL if it refers to none. */
static const buffer *ids_for(const intake *self, const char *column) {
    for (size_t i = 0; i < TABLE_COUNT; i++)
        if (tables[i].key && strcmp(tables[i].key, column) == 0)
            return &self->ids[i];
    return NULL;
}

/* What is not in the archive becomes 0, which no row has: a foreign key then refuses it. */
static int64_t id_here(const buffer *ids, int64_t there) {
    const id_pair *found =
        ids->size == 0 ? NULL
                       : bsearch(&(id_pair){there, 0}, ids->data, BUFFER_COUNT(id_pair, ids),
                                 sizeof(id_pair), id_pair_compare);
    return found ? found->here : 0;
}

static int bind_blob(sqlite3_stmt *insertion, int place, const json_t *base64) {
    const size_t room = json_string_length(base64) + 1;
    size_t size = 0;
    unsigned char *bytes = json_is_string(base64) ? malloc(room) : NULL;
    if (bytes && sodium_base642bin(bytes, room, json_string_value(base64), room - 1, NULL, &size,
                                   NULL, BASE64) == 0)
        return sqlite3_bind_blob64(insertion, place, bytes, size, free);
    free(bytes);
    return SQLITE_MISMATCH;
}

static int bind(const intake *self, int place, const char *column, const json_t *value) {
    const buffer *ids = ids_for(self, column);
    const int64_t integer = json_integer_value(value);
    if (strcmp(column, "session_id") == 0)
        return sqlite3_bind_int64(self->insertion, place, self->session);
    /* A route's name belongs to its station. The copy is only for the tasks that pin it. */
    if (json_is_null(value) || strcmp(column, "id") == 0 || strcmp(column, "name") == 0)
        return sqlite3_bind_null(self->insertion, place);
    if (ids)
        return sqlite3_bind_int64(self->insertion, place, id_here(ids, integer));
    if (json_is_integer(value) && integer > -INTEGER_LIMIT && integer < INTEGER_LIMIT)
        return sqlite3_bind_int64(self->insertion, place, integer);
    if (json_is_real(value) && fabs(json_real_value(value)) < 1e15)
        return sqlite3_bind_double(self->insertion, place, json_real_value(value));
    if (json_is_string(value))
        return sqlite3_bind_text(self->insertion, place, json_string_value(value), -1,
                                 SQLITE_TRANSIENT);
    return bind_blob(self->insertion, place, json_object_get(value, "base64"));
}

/* SQL takes names in any case, and knows a row's id by others, either of which would slip past
 * bind.
 */
static bool is_plain_column(const char *name) {
    return *name >= 'a' && strspn(name, "abcdefghijklmnopqrstuvwxyz_") == strlen(name) &&
           strcmp(name, "rowid") != 0 && strcmp(name, "oid") != 0;
}

static bool prepare(intake *self, const char *table, json_t *row, problem *error) {
    buffer sql = {0};
    const char *column, *joint = "";
    json_t *value;
    bool plain = true;
    buffer_printf(&sql, "INSERT INTO %s (", table);
    json_object_foreach(row, column, value) {
        plain = plain && is_plain_column(column);
        buffer_printf(&sql, "%s\"%s\"", joint, column);
        joint = ", ";
    }
    for (size_t i = 0; i < json_object_size(row); i++)
        buffer_print(&sql, i == 0 ? ") VALUES (?" : ", ?");
    buffer_print(&sql, ")");
    const bool same = self->insertion && strcmp(buffer_text(&sql), buffer_text(&self->sql)) == 0;
    buffer_release(&self->sql);
    self->sql = sql;
    if (!plain)
        return problem_set(error, PROBLEM_INVALID, "%s has no such column", table);
    if (same)
        return true;
    sqlite3_finalize(self->insertion);
    return sqlite3_prepare_v2(sql_handle(self->db), buffer_text(&self->sql), -1, &self->insertion,
                              NULL) == SQLITE_OK ||
           problem_set(error, PROBLEM_INVALID, "%s; was it written by a newer Cairn?",
                       sqlite3_errmsg(sql_handle(self->db)));
}

static bool insert(intake *self, size_t table, json_t *row, problem *error) {
    if (!prepare(self, tables[table].name, row, error))
        return false;
    const char *column;
    json_t *value;
    int place = 0;
    json_object_foreach(row, column, value) {
        if (bind(self, ++place, column, value) != SQLITE_OK)
            return problem_in_member(error, "row", column, "has a value that it cannot have");
    }
    sqlite3 *handle = sql_handle(self->db);
    const int status = sqlite3_step(self->insertion);
    if (status != SQLITE_DONE)
        problem_set(error,
                    (status & 0xff) == SQLITE_CONSTRAINT ? PROBLEM_INVALID : PROBLEM_INTERNAL, "%s",
                    sqlite3_errmsg(handle));
    sqlite3_reset(self->insertion);
    const id_pair ids = {json_integer_value(json_object_get(row, "id")),
                         sqlite3_last_insert_rowid(handle)};
    buffer_append(&self->ids[table], &ids, sizeof ids);
    return status == SQLITE_DONE && buffer_ok(&self->ids[table], error);
}

/* Left to SQLite, evidence with no alert would be given the next number, and so another's alert. */
static bool has_key(const char *table, const json_t *row) {
    return json_is_integer(
        json_object_get(row, strcmp(table, "alert_evidence") == 0 ? "alert_id" : "id"));
}

static bool take_line(intake *self, span text, problem *error) {
    json_t *line = json_read_object(text, error);
    const char *name = json_string_value(json_object_get(line, "table"));
    json_t *row = json_object_get(line, "row");
    size_t table = 1;
    while (name && table < TABLE_COUNT && strcmp(tables[table].name, name) != 0)
        table++;
    const bool taken =
        line && (name && table < TABLE_COUNT && has_key(name, row)
                     ? insert(self, table, row, error)
                     : problem_set(error, PROBLEM_INVALID, "this is no row of a known table"));
    json_decref(line);
    return taken;
}

/* What the tables' own constraints leave open, and their readers rely on. */
static bool check_values(database *db, int64_t session, problem *error) {
    return sql_number(db,
                      "SELECT (SELECT count(*) FROM hazards WHERE session_id = ?1"
                      " AND radius NOT BETWEEN 0.1 AND 1e4)"
                      " + (SELECT count(*) FROM alert_evidence WHERE alert_id IN " ALERTS
                      " AND NOT json_valid(facts))",
                      SQL_ARGS(sql_int(session)), 0) == 0 ||
           problem_set(error, PROBLEM_INVALID, "a hazard's radius or an alert's evidence is wrong");
}

bool facts_read(database *db, int64_t session, const buffer *rovers, span lines, problem *error) {
    intake self = {.db = db, .session = session};
    buffer_append(&self.ids[0], rovers->data, rovers->size);
    bool read = buffer_ok(&self.ids[0], error);
    for (size_t line = 1; read && lines.length > 0; line++) {
        const span text = span_trimmed(span_split(&lines, '\n'));
        read = text.length == 0 || take_line(&self, text, error) ||
               problem_prefix(error, "row %zu", line);
    }
    sqlite3_finalize(self.insertion);
    buffer_release(&self.sql);
    for (size_t i = 0; i < TABLE_COUNT; i++)
        buffer_release(&self.ids[i]);
    sql_run(db,
            "UPDATE sessions SET alert_revision ="
            " (SELECT coalesce(max(revision), 0) FROM alerts WHERE session_id = ?1) WHERE id = ?1",
            SQL_ARGS(sql_int(session)));
    return read && check_values(db, session, error);
}
