/* Importing an archive. */
#include "server/base/decimal.h"
#include "server/formats/network_file.h"
#include "server/formats/zip.h"
#include "server/mission/archive/archive.h"
#include "server/mission/archive/draft.h"
#include "server/mission/registry.h"
#include "server/store/networks.h"
#include "server/store/prior_maps.h"

#define FACTS_LIMIT (512 * MIB)

enum { RECORDS_A_REPORT = 1024 };

typedef struct {
    mission *mission;
    const char *path;
    const json_t *manifest;
    const log_watcher *watcher;
    draft made;
    size_t records;
} unpacker;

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
    stored_prior_map map = {.session_id = self->made.entry.id,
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

static bool report(unpacker *self, problem *error) {
    return ++self->records % RECORDS_A_REPORT != 0 || !self->watcher ||
           self->watcher->tell(self->watcher->context, self->records,
                               (double)self->records / (double)archive_records(self->manifest),
                               error);
}

static bool take_log(unpacker *self, const char *rover_name, problem *error) {
    char entry[ARCHIVE_ENTRY_SIZE];
    text_format(entry, sizeof entry, ARCHIVE_TELEMETRY, rover_name);
    FILE *file = zip_open_entry(self->path, entry, error);
    log_reader *reader = file ? log_reader_open(input_from_file(file, error), error) : NULL;
    const record *next;
    read_result result = READ_FAILED;
    bool going = reader != NULL;
    while (going && (result = log_reader_next(reader, &next, error)) == READ_RECORD)
        going = draft_add_record(&self->made, next, error) && report(self, error);
    log_reader_close(reader);
    if (file)
        fclose(file);
    return (going && result == READ_END) || problem_prefix(error, "%s", entry);
}

static bool take_rovers(unpacker *self, problem *error) {
    const json_t *rovers = json_object_get(self->manifest, "rovers");
    for (size_t i = 0; i < json_array_size(rovers); i++) {
        const json_t *listed = json_array_get(rovers, i);
        const char *name = json_string_value(json_object_get(listed, "name"));
        if (!draft_add_rover(&self->made, name, json_integer_value(json_object_get(listed, "id")),
                             json_object_get(listed, "description"), error) ||
            (json_number_value(json_object_get(listed, "records")) > 0 &&
             !take_log(self, name, error)))
            return false;
    }
    return true;
}

static bool take_facts(unpacker *self, problem *error) {
    buffer lines = {0};
    const bool taken = zip_read_entry(self->path, ARCHIVE_FACTS, FACTS_LIMIT, &lines, error) &&
                       (draft_add_facts(&self->made, buffer_span(&lines), error) ||
                        problem_prefix(error, ARCHIVE_FACTS));
    buffer_release(&lines);
    return taken;
}

bool mission_import_archive(mission *self, const char *session_name, const char *path,
                            const log_watcher *watcher, import_tally *tally, problem *error) {
    json_t *manifest = archive_manifest(path, error);
    unpacker work = {self, path, manifest, watcher, {.mission = self}, 0};
    const bool whole =
        manifest && mission_check_free(self, session_name, error) && take_networks(&work, error) &&
        draft_begin(&work.made, json_object_get(manifest, "description"), error) &&
        take_prior(&work, error) && take_rovers(&work, error) && take_facts(&work, error);
    const bool imported = draft_end(&work.made, whole, session_name, error);
    tally->accepted = imported ? work.made.accepted : 0;
    json_decref(manifest);
    return imported;
}
