/* What the first schema held opens whole in the present one. */
#include "server/store/alert_history.h"
#include "server/store/migrate.h"
#include "server/store/routes.h"
#include "tests/server/store/scratch.h"

TEST(a_database_of_the_first_schema_opens_whole) {
    char path[256];
    problem error;
    text_format(path, sizeof path, "%s/old.db", store_folder(scratch_store()));
    scratch_write_first_schema(path);
    database *db = migrate_open(path, embedded_migrations, &error);
    ASSERT_THAT(db, "%s", error.detail);
    buffer found = {0}, spans = {0};
    alerts_select(db, 1, ALERTS_AFTER_ID, 0, 10, &found);
    ASSERT(BUFFER_COUNT(alert, &found) == 1);
    const alert *old = BUFFER_ITEMS(const alert, &found);
    ASSERT(old->id == 7 && old->t == 5 && old->cleared_t == CAIRN_NEVER && !*old->subject);
    ck_assert_str_eq(old->acknowledged.comment, "seen");
    /* An episode must still find it, or it would be raised again. */
    alerts_touching(db, 1, "slip", NULL, 0, 10, &spans);
    ASSERT(BUFFER_COUNT(alert_span, &spans) == 1);
    ASSERT(sql_number(db, "SELECT count(*) FROM chunks, tokens WHERE frames = x'0102'", NULL, 0) ==
           1);
    ASSERT(sql_number(db, "SELECT count(*) FROM networks", NULL, -1) == 0 && sql_ok(db, &error));
    ASSERT(sql_run(db, "INSERT INTO prior_maps VALUES (1, 'desk', 0, x'01', x'02')", NULL) == 1);
    sql_script(db, "PRAGMA foreign_keys = ON; DELETE FROM sessions");
    ASSERT(sql_number(db, "SELECT count(*) FROM prior_maps", NULL, -1) == 0 && sql_ok(db, &error));
    buffer_release(&found);
    buffer_release(&spans);
    sql_close(db);
}

TEST(a_task_from_before_routes_refers_to_none) {
    const embedded_file *all = embedded_migrations;
    const embedded_file before_routes[] = {all[0], all[1], all[2], all[3], {0}};
    char path[256];
    problem error;
    text_format(path, sizeof path, "%s/old.db", store_folder(scratch_store()));
    scratch_write_first_schema(path);
    database *db = migrate_open(path, before_routes, &error);
    ASSERT_THAT(db, "%s", error.detail);
    ASSERT(sql_run(db, "INSERT INTO tasks VALUES (4, 1, '{}', 5, 'desk', 0, 'done', 6, NULL)",
                   NULL) == 1);
    sql_close(db);
    db = migrate_open(path, all, &error);
    ASSERT_THAT(db, "%s", error.detail);
    ASSERT(sql_number(db, "SELECT id FROM tasks WHERE route_id IS NULL", NULL, 0) == 4);
    ASSERT(routes_find_id(db, "loop") == 0 && sql_ok(db, &error));
    sql_run(db, "UPDATE tasks SET route_id = 1", NULL);
    ASSERT(!sql_ok(db, &error));
    sql_close(db);
}

static void assert_history(database *db, int64_t id, const char *state, const char *expected) {
    alert found;
    ASSERT(alerts_find(db, 1, id, &found) && !*found.evidence);
    ck_assert_str_eq(found.state, state);
    json_t *events = json_array();
    ASSERT(alert_history_read(db, id, events));
    buffer told = {0};
    for (size_t i = 0; i < json_array_size(events); i++) {
        const char *event, *comment;
        json_t *by;
        double at;
        ASSERT(json_unpack(json_array_get(events, i), "{s:s, s:o, s:F, s:s}", "event", &event, "by",
                           &by, "at", &at, "comment", &comment) == 0);
        buffer_printf(&told, "%s %s %.0f %s;", event,
                      json_is_null(by) ? "-" : json_string_value(by), at * 1e6, comment);
    }
    ck_assert_str_eq(buffer_text(&told), expected);
    buffer_release(&told);
    json_decref(events);
}

TEST(alerts_from_before_the_trail_have_a_history) {
    const embedded_file *all = embedded_migrations;
    const embedded_file before_trail[] = {all[0], all[1], all[2], all[3], all[4], {0}};
    char path[256];
    problem error;
    text_format(path, sizeof path, "%s/old.db", store_folder(scratch_store()));
    scratch_write_first_schema(path);
    database *db = migrate_open(path, before_trail, &error);
    ASSERT_THAT(db, "%s", error.detail);
    ASSERT(
        sql_run(
            db,
            "INSERT INTO alerts VALUES (8, 1, 1, 3, 'lost', 5, 6, 0, 20, NULL, NULL, NULL, NULL),"
            " (9, 1, 1, 4, 'network', 5, 5, 1, 30, 'desk', 31, '', 'leak')",
            NULL) == 2);
    sql_close(db);
    db = migrate_open(path, all, &error);
    ASSERT_THAT(db, "%s", error.detail);
    assert_history(db, 7, "acknowledged", "raised - 8 ;acknowledged desk 9 seen;");
    assert_history(db, 8, "recovered", "raised - 20 ;ended - 20 The time was not recorded;");
    assert_history(db, 9, "cleared",
                   "raised - 30 ;withdrawn - 30 The time was not recorded;acknowledged desk 31 ;");
    ASSERT_THAT(sql_ok(db, &error), "%s", error.detail);
    sql_close(db);
}
