/* Copying a session, to see what other settings would have made of its records. */
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/mission/archive/archive.h"
#include "server/mission/archive/draft.h"
#include "server/mission/log_walk.h"
#include "server/mission/registry.h"
#include "server/store/facts.h"

typedef struct {
    char name[NAME_SIZE];
    json_t *description, *rovers; /* NULL for none. */
} copy_order;

typedef struct {
    draft made;
    int64_t session_id; /* Of the original. */
    record current;
    buffer facts;
} copier;

static bool read_object(const json_t *value, const char *path, void *target, problem *error) {
    *(const json_t **)target = value;
    return json_is_object(value) || problem_in_member(error, path, "", "must be an object");
}

static json_t *listed_rover(const json_t *manifest, const char *name) {
    const json_t *rovers = json_object_get(manifest, "rovers");
    for (size_t i = 0; i < json_array_size(rovers); i++)
        if (strcmp(json_string_value(json_object_get(json_array_get(rovers, i), "name")), name) ==
            0)
            return json_array_get(rovers, i);
    return NULL;
}

/* Names the member at fault by its place in the whole request. */
static bool refuse_within(const char *parent, const char *name, problem *error) {
    const problem inner = *error;
    char path[sizeof inner.member];
    const size_t quoted = strlen(inner.member) + sizeof "\"\"";
    text_format(path, sizeof path, "%s%s%s", parent, *name ? "." : "", name);
    if (!*inner.member || *inner.detail != '"' || strlen(inner.detail) < quoted)
        return problem_prefix(error, "%s", path);
    return problem_in_member(error, path, inner.member, "%s", inner.detail + quoted);
}

static bool replace_descriptions(json_t *manifest, const copy_order *order, problem *error) {
    const char *name;
    json_t *description;
    if (order->description) {
        if (!mission_check_description(false, order->description, error))
            return refuse_within("description", "", error);
        json_object_set(manifest, "description", order->description);
    }
    json_object_foreach(order->rovers, name, description) {
        json_t *listed = listed_rover(manifest, name);
        if (!listed || !json_is_object(description))
            return problem_in_member(error, "rovers", name, "must describe a rover of the session");
        if (!mission_check_description(true, description, error))
            return refuse_within("rovers", name, error);
        json_object_set(listed, "description", description);
    }
    return true;
}

/* Nothing drives a copy, so it is never to be rescued or missed. */
static void quieten(json_t *manifest) {
    const json_t *rovers = json_object_get(manifest, "rovers");
    json_object_set_new(json_object_get(manifest, "description"), "rescue", json_string("off"));
    for (size_t i = 0; i < json_array_size(rovers); i++)
        json_object_set_new(json_object_get(json_array_get(rovers, i), "description"),
                            "silent_after", json_integer(0));
}

static bool copy_record(void *context, const frame *next, problem *error) {
    copier *self = context;
    return packed_read(next, &self->current, error) &&
           draft_add_record(&self->made, &self->current, error);
}

static bool copy_prior(const stored_prior_map *map, void *context, problem *error) {
    const copier *self = context;
    stored_prior_map twin = *map;
    bool created;
    twin.session_id = self->made.entry.id;
    return prior_maps_save(self->made.mission->storage, &twin, &created, error);
}

static bool read_facts(database *db, void *context, problem *error) {
    copier *self = context;
    return facts_write(db, self->session_id, FACTS_GIVEN, &self->facts, error);
}

static bool copy_all(copier *self, const json_t *manifest, problem *error) {
    store *storage = self->made.mission->storage;
    const json_t *rovers = json_object_get(manifest, "rovers");
    if (!draft_begin(&self->made, json_object_get(manifest, "description"), error) ||
        !prior_maps_visit(storage, self->session_id, copy_prior, self, error))
        return false;
    for (size_t i = 0; i < json_array_size(rovers); i++) {
        const json_t *listed = json_array_get(rovers, i);
        const log_stretch whole = {json_integer_value(json_object_get(listed, "id")), CAIRN_DAWN,
                                   CAIRN_NEVER};
        if (!draft_add_rover(&self->made, json_string_value(json_object_get(listed, "name")),
                             whole.rover, json_object_get(listed, "description"), error) ||
            !log_walk(storage, whole, copy_record, self, error))
            return false;
    }
    return store_read(storage, read_facts, self, error) &&
           draft_add_facts(&self->made, buffer_span(&self->facts), error);
}

bool mission_copy_session(mission *self, const char *session_name, json_t *given,
                          char name[NAME_SIZE], problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(copy_order, name, SCHEMA_NAME), .required = true},
        {SCHEMA_FIELD(copy_order, description, SCHEMA_CUSTOM), .read = read_object},
        {SCHEMA_FIELD(copy_order, rovers, SCHEMA_CUSTOM), .read = read_object},
        {0}};
    copy_order order = {0};
    copier work = {.made.mission = self};
    json_t *manifest = schema_read(members, given, "", &order, error)
                           ? mission_manifest(self, session_name, &work.session_id, error)
                           : NULL;
    bool copied = manifest && replace_descriptions(manifest, &order, error) &&
                  mission_check_free(self, order.name, error);
    if (copied) {
        quieten(manifest);
        copied = draft_end(&work.made, copy_all(&work, manifest, error), order.name, error);
    }
    memcpy(name, order.name, NAME_SIZE);
    record_release(&work.current);
    buffer_release(&work.facts);
    json_decref(manifest);
    return copied;
}
