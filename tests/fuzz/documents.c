/* JSON that people write: descriptions, tasks and scenarios. Each input is tried as all of them. */
#include "server/base/json.h"
#include "server/mission/description.h"
#include "server/mission/task.h"
#include "server/simulator/scenario.h"
#include "tests/fuzz/fuzz.h"

/* A description is stored as text, and one that did not read again would lose its session. */
static json_t *as_stored(const json_t *given) {
    buffer text = {0};
    problem error = {0};
    json_write(&text, given);
    json_t *stored = json_read_object(buffer_span(&text), &error);
    REQUIRE(stored, buffer_text(&text));
    buffer_release(&text);
    return stored;
}

static void try_session(const json_t *given) {
    static session_description read;
    problem error = {0};
    if (!fuzz_outcome(session_description_read(given, &read, &error), &error))
        return;
    fuzz_outcome(fields_check_sizes(json_object_get(given, "fields"), &error), &error);
    json_t *shown = session_description_show(given, &read), *stored = as_stored(shown);
    REQUIRE(session_description_read(stored, &read, &error), error.detail);
    json_decref(shown);
    json_decref(stored);
}

static void try_rover(const json_t *given) {
    static rover_description read;
    problem error = {0};
    if (!fuzz_outcome(rover_description_read(given, &read, &error), &error))
        return;
    json_t *shown = rover_description_show(given, &read), *stored = as_stored(shown);
    REQUIRE(rover_description_read(stored, &read, &error), error.detail);
    json_decref(shown);
    json_decref(stored);
}

static void try_task(const json_t *given) {
    task read = {0};
    problem error = {0};
    if (!fuzz_outcome(task_read(given, &read, &error), &error))
        return;
    json_t *stored = as_stored(given);
    REQUIRE(task_read(stored, &read, &error), error.detail);
    json_decref(stored);
}

static void try_scenario(span text) {
    problem error = {0};
    scenario *world = scenario_read(text, &error);
    if (fuzz_outcome(world, &error))
        scenario_destroy(world);
}

void fuzz_document(span given) {
    problem error = {0};
    json_t *document = json_read_object(given, &error);
    if (!fuzz_outcome(document, &error))
        return;
    json_drop_nulls(document);
    json_decref(as_stored(document));
    try_session(document);
    try_rover(document);
    try_task(document);
    if (json_object_get(document, "rovers"))
        try_scenario(given);
    json_decref(document);
}
