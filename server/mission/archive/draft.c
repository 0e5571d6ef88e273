#include "server/mission/archive/draft.h"

#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/mission/importing.h"
#include "server/mission/registry.h"
#include "server/store/facts.h"

static bool save_entry(store *storage, catalog_entry *entry, const json_t *description,
                       problem *error) {
    buffer text = {0};
    json_write(&text, description);
    entry->description = buffer_span(&text);
    entry->created_at = clock_wall();
    const bool saved = buffer_ok(&text, error) && catalog_save(storage, entry, error);
    buffer_release(&text);
    return saved;
}

bool draft_begin(draft *self, const json_t *description, problem *error) {
    self->waiting = batch_empty();
    catalog_name_draft(&self->entry);
    return save_entry(self->mission->storage, &self->entry, description, error);
}

static bool store_waiting(database *db, void *context, problem *error) {
    draft *self = context;
    log_summary log;
    size_t accepted = 0;
    const bool stored = log_append(db, self->rover, &self->waiting, &log, &accepted, error);
    self->accepted += accepted;
    return stored;
}

static bool flush(draft *self, problem *error) {
    const bool stored =
        self->waiting.count == 0 || store_write(self->mission->storage, store_waiting, self, error);
    batch_release(&self->waiting);
    self->waiting = batch_empty();
    return stored;
}

bool draft_add_rover(draft *self, const char *name, int64_t there, const json_t *description,
                     problem *error) {
    catalog_entry entry = {.session_id = self->entry.id};
    text_format(entry.name, sizeof entry.name, "%s", name);
    if (!flush(self, error) || !save_entry(self->mission->storage, &entry, description, error))
        return false;
    self->rover = entry.id;
    buffer_append(&self->rovers, &(id_pair){there, entry.id}, sizeof(id_pair));
    return buffer_ok(&self->rovers, error);
}

bool draft_add_record(draft *self, const record *next, problem *error) {
    return batch_add(&self->waiting, next, error) &&
           (self->waiting.packed.size < IMPORT_BATCH_SIZE || flush(self, error));
}

/* A task that cannot be read would keep the station from starting. */
static bool check_tasks(database *db, int64_t rover_id, problem *error) {
    buffer found = {0};
    tasks_between(db, rover_id, CAIRN_DAWN, CAIRN_NEVER - 1, &found);
    bool read = buffer_ok(&found, error);
    for (size_t i = 0; read && i < BUFFER_COUNT(stored_task, &found); i++) {
        task next = {.stored = BUFFER_ITEMS(const stored_task, &found)[i]};
        read =
            task_read_stored(&next, error) &&
            ((next.kind == TASK_REPEAT) == (next.stored.route_id != 0) ||
             problem_set(error, PROBLEM_INVALID, "a repeat must have a route, and no other task"));
    }
    buffer_release(&found);
    return read || problem_prefix(error, "a task");
}

typedef struct {
    const draft *draft;
    span lines;
} intake;

static bool store_facts(database *db, void *context, problem *error) {
    const intake *self = context;
    const buffer *rovers = &self->draft->rovers;
    bool stored = facts_read(db, self->draft->entry.id, rovers, self->lines, error);
    for (size_t i = 0; stored && i < BUFFER_COUNT(id_pair, rovers); i++)
        stored = check_tasks(db, BUFFER_ITEMS(const id_pair, rovers)[i].here, error);
    return stored;
}

bool draft_add_facts(draft *self, span lines, problem *error) {
    if (self->rovers.size > 0)
        qsort(self->rovers.data, BUFFER_COUNT(id_pair, &self->rovers), sizeof(id_pair),
              id_pair_compare);
    return flush(self, error) &&
           store_write(self->mission->storage, store_facts, &(intake){self, lines}, error);
}

bool draft_end(draft *self, bool whole, const char *session_name, problem *error) {
    const bool adopted = whole && mission_adopt(self->mission, self->entry.id, session_name, error);
    problem ignored; /* The next start removes it. */
    if (!adopted && self->entry.id)
        catalog_delete(self->mission->storage, &self->entry, &ignored);
    batch_release(&self->waiting);
    buffer_release(&self->rovers);
    return adopted;
}
