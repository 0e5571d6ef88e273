/* Importing an archive. The session is built in the store as a draft, which nothing else sees. */
#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/formats/network_file.h"
#include "server/formats/zip.h"
#include "server/mission/archive/archive.h"
#include "server/mission/registry.h"
#include "server/store/facts.h"
#include "server/store/networks.h"
#include "server/store/prior_maps.h"

#define FACTS_LIMIT (512 * MIB)

typedef struct {
    mission *mission;
    const char *path;
    const json_t *manifest;
    const log_watcher *watcher;
    import_tally *tally;
    catalog_entry draft;
    buffer rovers; /* Of id_pairs. */
    buffer facts;
} unpacker;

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

/* Other sessions may rely on the station's own network of that name, so it is never replaced. */
static bool take_network(const unpacker *self, const char *name, problem *error) {
    char entry[ARCHIVE_ENTRY_SIZE];
    text_format(entry, sizeof entry, ARCHIVE_NETWORK, name);
    buffer given = {0}, known = {0};
    network_entry found;
    bool created, taken = zip_read_entry(self->path, entry, NETWORK_FILE_LIMIT, &given, error);
    if (taken && networks_find(self->mission->storage, name, &found, &known, error))
        taken =
            (known.size == given.size && memcmp(known.data, given.data, given.size) == 0) ||
            problem_set(
                error, PROBLEM_CONFLICT,
                "this station has another network called \"%s\"; remove or replace it first", name);
    else if (taken)
        taken = error->kind == PROBLEM_NOT_FOUND &&
                mission_put_network(self->mission, name, buffer_span(&given), &created, error);
    buffer_release(&given);
    buffer_release(&known);
    return taken;
}

static bool take_networks(const unpacker *self, problem *error) {
    json_t *names = archive_networks(self->manifest), *unused;
    const char *name;
    bool taken = names || problem_out_of_memory(error);
    json_object_foreach(names, name, unused) {
        taken = taken && take_network(self, name, error);
    }
    json_decref(names);
    return taken;
}

static bool take_prior(const unpacker *self, problem *error) {
    const json_t *listed = json_object_get(self->manifest, "prior");
    if (!json_is_object(listed))
        return true;
    const char *by = json_string_value(json_object_get(listed, "set_by"));
    const double at = json_number_value(json_object_get(listed, "set_at"));
    stored_prior_map map = {.session_id = self->draft.id,
                            .set_at = cairn_time_from_seconds(cairn_clamp(at, 0, TIME_LIMIT))};
    span_copy(span_of(by ? by : ""), map.set_by, sizeof map.set_by);
    buffer yaml = {0}, image = {0};
    bool created,
        taken = zip_read_entry(self->path, ARCHIVE_PRIOR_YAML, ROS_MAP_FILES_LIMIT, &yaml, error) &&
                zip_read_entry(self->path, ARCHIVE_PRIOR_IMAGE, ROS_MAP_FILES_LIMIT, &image, error);
    map.yaml = buffer_span(&yaml);
    map.image = buffer_span(&image);
    taken = taken && prior_maps_save(self->mission->storage, &map, &created, error);
    buffer_release(&yaml);
    buffer_release(&image);
    return taken;
}

typedef struct {
    int64_t rover;
    batch records;
    size_t accepted;
} shipment;

static bool store_shipment(database *db, void *context, problem *error) {
    shipment *self = context;
    log_summary log;
    return log_append(db, self->rover, &self->records, &log, &self->accepted, error);
}

static bool ship(const unpacker *self, shipment *load, problem *error) {
    const bool stored = store_write(self->mission->storage, store_shipment, load, error);
    self->tally->accepted += stored ? load->accepted : 0;
    batch_release(&load->records);
    load->records = batch_empty();
    const double share = (double)self->tally->accepted / (double)archive_records(self->manifest);
    return stored && (!self->watcher || self->watcher->tell(self->watcher->context,
                                                            self->tally->accepted, share, error));
}

static bool take_log(const unpacker *self, const catalog_entry *owner, problem *error) {
    char entry[ARCHIVE_ENTRY_SIZE];
    text_format(entry, sizeof entry, ARCHIVE_TELEMETRY, owner->name);
    FILE *file = zip_open_entry(self->path, entry, error);
    log_reader *reader = file ? log_reader_open(input_from_file(file, error), error) : NULL;
    shipment load = {owner->id, batch_empty(), 0};
    const record *next;
    read_result result = READ_FAILED;
    bool going = reader != NULL;
    while (going && (result = log_reader_next(reader, &next, error)) == READ_RECORD)
        going = batch_add(&load.records, next, error) &&
                (load.records.packed.size < IMPORT_BATCH_SIZE || ship(self, &load, error));
    going = going && result == READ_END && (load.records.count == 0 || ship(self, &load, error));
    batch_release(&load.records);
    log_reader_close(reader);
    if (file)
        fclose(file);
    return going || problem_prefix(error, "%s", entry);
}

static bool take_rovers(unpacker *self, problem *error) {
    const json_t *rovers = json_object_get(self->manifest, "rovers");
    for (size_t i = 0; i < json_array_size(rovers); i++) {
        const json_t *listed = json_array_get(rovers, i);
        catalog_entry entry = {.session_id = self->draft.id};
        text_format(entry.name, NAME_SIZE, "%s",
                    json_string_value(json_object_get(listed, "name")));
        if (!save_entry(self->mission->storage, &entry, json_object_get(listed, "description"),
                        error) ||
            (json_number_value(json_object_get(listed, "records")) > 0 &&
             !take_log(self, &entry, error)))
            return false;
        const id_pair ids = {json_integer_value(json_object_get(listed, "id")), entry.id};
        buffer_append(&self->rovers, &ids, sizeof ids);
    }
    if (self->rovers.size > 0)
        qsort(self->rovers.data, BUFFER_COUNT(id_pair, &self->rovers), sizeof(id_pair),
              id_pair_compare);
    return buffer_ok(&self->rovers, error);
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

static bool store_facts(database *db, void *context, problem *error) {
    const unpacker *self = context;
    bool stored = facts_read(db, self->draft.id, &self->rovers, buffer_span(&self->facts), error);
    for (size_t i = 0; stored && i < BUFFER_COUNT(id_pair, &self->rovers); i++)
        stored = check_tasks(db, BUFFER_ITEMS(const id_pair, &self->rovers)[i].here, error);
    return stored || problem_prefix(error, ARCHIVE_FACTS);
}

static bool unpack(unpacker *self, const char *session_name, problem *error) {
    store *storage = self->mission->storage;
    catalog_name_draft(&self->draft);
    if (!mission_check_free(self->mission, session_name, error) || !take_networks(self, error) ||
        !save_entry(storage, &self->draft, json_object_get(self->manifest, "description"), error))
        return false;
    if (take_prior(self, error) && take_rovers(self, error) &&
        zip_read_entry(self->path, ARCHIVE_FACTS, FACTS_LIMIT, &self->facts, error) &&
        store_write(storage, store_facts, self, error) &&
        mission_adopt(self->mission, self->draft.id, session_name, error))
        return true;
    problem ignored; /* The next start removes it. */
    catalog_delete(storage, &self->draft, &ignored);
    self->tally->accepted = 0;
    return false;
}

bool mission_import_archive(mission *self, const char *session_name, const char *path,
                            const log_watcher *watcher, import_tally *tally, problem *error) {
    json_t *manifest = archive_manifest(path, error);
    unpacker work = {
        .mission = self, .path = path, .manifest = manifest, .watcher = watcher, .tally = tally};
    const bool imported = manifest && unpack(&work, session_name, error);
    buffer_release(&work.rovers);
    buffer_release(&work.facts);
    json_decref(manifest);
    return imported;
}
