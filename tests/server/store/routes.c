/* Versions of a route, and how long each is kept. */
#include "server/store/routes.h"
#include "tests/server/store/scratch.h"

static int64_t save(store *storage, const char *name, const char *frames) {
    route_entry entry = {0};
    stored_lesson lesson = {0};
    bool created;
    problem error;
    text_format(entry.name, sizeof entry.name, "%s", name);
    buffer_print(&lesson.description, "{}");
    buffer_print(&lesson.frames, frames);
    ASSERT_THAT(routes_save(storage, &entry, &lesson, &created, &error), "%s", error.detail);
    stored_lesson_release(&lesson);
    return entry.id;
}

static bool run_script(database *db, void *context, problem *error) {
    sql_script(db, context);
    return sql_ok(db, error);
}

static void run(store *storage, const char *script) {
    problem error;
    ASSERT_THAT(store_write(storage, run_script, (void *)script, &error), "%s", error.detail);
}

static bool holds(store *storage, int64_t id, const char *frames) {
    route_entry entry;
    stored_lesson lesson = {0};
    problem error;
    const bool held = routes_find_version(storage, id, &entry, &lesson, &error) &&
                      strcmp(entry.name, "loop") == 0 &&
                      span_is(buffer_span(&lesson.frames), frames);
    stored_lesson_release(&lesson);
    return held;
}

TEST(a_version_of_a_route_stays_while_a_task_refers_to_it) {
    store *storage = scratch_store();
    problem error;
    const int64_t pinned = save(storage, "loop", "first");
    run(storage,
        "INSERT INTO sessions (id, name, description, created_at) VALUES (90, 'p', '{}', 0);"
        "INSERT INTO rovers (id, session_id, name, description, created_at)"
        " VALUES (90, 90, 'r', '{}', 0);"
        "INSERT INTO tasks (rover_id, description, from_t, set_by, set_at, route_id)"
        " SELECT 90, '{}', 0, 'desk', 0, id FROM routes");
    const int64_t unused = save(storage, "loop", "second");
    ASSERT(holds(storage, pinned, "first") && holds(storage, unused, "second"));
    ASSERT(routes_remove(storage, "loop", &error) && !routes_remove(storage, "loop", &error));
    ASSERT(holds(storage, pinned, "first") && !holds(storage, unused, "second"));
    buffer listed = {0};
    ASSERT(routes_select(storage, &listed, &error) && listed.size == 0);
    buffer_release(&listed);
    run(storage, "DELETE FROM sessions");
    ASSERT(save(storage, "other", "third") > unused);
    ASSERT(!holds(storage, pinned, "first"));
}
