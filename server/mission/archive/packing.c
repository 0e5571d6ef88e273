/* Writing a session's archive. */
#include <stdlib.h>

#include "server/base/json.h"
#include "server/formats/zip.h"
#include "server/mission/archive/archive.h"
#include "server/mission/playback.h"
#include "server/mission/registry.h"
#include "server/store/facts.h"
#include "server/store/networks.h"
#include "server/store/prior_maps.h"

struct packer {
    mission *mission;
    int64_t session_id;
    json_t *manifest;
    zip_writer *zip;
    bool started;
    size_t rovers_begun;
    playback *playing; /* NULL between rovers. */
    buffer text;
};

static json_t *rover_entry(const rover *source) {
    return json_pack("{s:s, s:I, s:I, s:o}", "name", source->is.name, "id",
                     (json_int_t)source->is.id, "records", (json_int_t)source->log.records,
                     "description", json_deep_copy(source->is.description));
}

static json_t *manifest_of(const session *source) {
    json_t *rovers = json_array();
    for (size_t i = 0; i < entity_count(&source->rovers); i++)
        if (json_array_append_new(rovers, rover_entry(rover_at(source, i))) != 0) {
            json_decref(rovers);
            return NULL;
        }
    return json_pack("{s:s, s:i, s:s, s:o, s:n, s:o}", "format", ARCHIVE_FORMAT, "version",
                     ARCHIVE_VERSION, "name", source->is.name, "description",
                     json_deep_copy(source->is.description), "prior", "rovers", rovers);
}

json_t *mission_manifest(mission *self, const char *session_name, int64_t *id, problem *error) {
    pthread_mutex_lock(&self->lock);
    const session *source = registry_session(self, session_name, error);
    json_t *manifest = source ? manifest_of(source) : NULL;
    *id = source ? source->is.id : 0;
    pthread_mutex_unlock(&self->lock);
    if (source && !manifest)
        problem_out_of_memory(error);
    return manifest;
}

packer *packer_open(mission *station, const char *session_name, problem *error) {
    packer *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    self->mission = station;
    self->manifest = mission_manifest(station, session_name, &self->session_id, error);
    self->zip = zip_writer_create();
    if (self->manifest && (self->zip || problem_out_of_memory(error)))
        return self;
    packer_close(self);
    return NULL;
}

void packer_close(packer *self) {
    if (!self)
        return;
    playback_close(self->playing);
    zip_writer_destroy(self->zip);
    json_decref(self->manifest);
    buffer_release(&self->text);
    free(self);
}

typedef struct {
    packer *packer;
    buffer *out;
} packing;

static void add_entry(const packing *self, const char *name, span bytes) {
    zip_begin_entry(self->packer->zip, name, self->out);
    zip_write(self->packer->zip, bytes, self->out);
}

static bool add_prior(const stored_prior_map *map, void *context, problem *error) {
    const packing *self = context;
    add_entry(self, ARCHIVE_PRIOR_YAML, map->yaml);
    add_entry(self, ARCHIVE_PRIOR_IMAGE, map->image);
    return json_object_set_new(self->packer->manifest, "prior",
                               json_pack("{s:s, s:o}", "set_by", map->set_by, "set_at",
                                         json_time(map->set_at))) == 0 ||
           problem_out_of_memory(error);
}

static bool add_facts(database *db, void *context, problem *error) {
    const packing *self = context;
    buffer lines = {0};
    const bool written = facts_write(db, self->packer->session_id, FACTS_ALL, &lines, error);
    add_entry(self, ARCHIVE_FACTS, buffer_span(&lines));
    buffer_release(&lines);
    return written;
}

static bool add_network(const packing *self, const char *name, problem *error) {
    network_entry found;
    buffer file = {0};
    char entry[ARCHIVE_ENTRY_SIZE];
    text_format(entry, sizeof entry, ARCHIVE_NETWORK, name);
    const bool read = networks_find(self->packer->mission->storage, name, &found, &file, error);
    add_entry(self, entry, buffer_span(&file));
    buffer_release(&file);
    return read;
}

static bool add_networks(const packing *self, problem *error) {
    json_t *names = archive_networks(self->packer->manifest), *unused;
    const char *name;
    bool added = names || problem_out_of_memory(error);
    json_object_foreach(names, name, unused) {
        added = added && add_network(self, name, error);
    }
    json_decref(names);
    return added;
}

/* The facts come before the logs, so that a live session's alerts never run ahead of its records.
 */
static bool add_all_but_logs(packer *self, buffer *out, problem *error) {
    packing work = {self, out};
    store *storage = self->mission->storage;
    if (!store_read(storage, add_facts, &work, error) ||
        !prior_maps_visit(storage, self->session_id, add_prior, &work, error) ||
        !add_networks(&work, error))
        return false;
    json_write(&self->text, self->manifest);
    add_entry(&work, ARCHIVE_MANIFEST, buffer_span(&self->text));
    return buffer_ok(&self->text, error);
}

static bool begin_log(packer *self, const json_t *listed, buffer *out, problem *error) {
    const address who = {json_string_value(json_object_get(self->manifest, "name")),
                         json_string_value(json_object_get(listed, "name"))};
    char entry[ARCHIVE_ENTRY_SIZE];
    text_format(entry, sizeof entry, ARCHIVE_TELEMETRY, who.rover);
    zip_begin_entry(self->zip, entry, out);
    const playback_request whole = {.format = TABLE_NDJSON, .from = CAIRN_DAWN, .to = CAIRN_NEVER};
    self->playing = playback_open(self->mission, who, &whole, error);
    return self->playing != NULL;
}

static bool continue_log(packer *self, buffer *out, problem *error) {
    bool more;
    self->text.size = 0;
    if (!playback_next(self->playing, &self->text, &more, error))
        return false;
    zip_write(self->zip, buffer_span(&self->text), out);
    if (!more) {
        playback_close(self->playing);
        self->playing = NULL;
    }
    return true;
}

bool packer_next(packer *self, buffer *out, bool *more, problem *error) {
    const json_t *next =
        json_array_get(json_object_get(self->manifest, "rovers"), self->rovers_begun);
    bool written = true;
    *more = true;
    if (!self->started) {
        written = self->started = add_all_but_logs(self, out, error);
    } else if (self->playing) {
        written = continue_log(self, out, error);
    } else if (next) {
        self->rovers_begun++;
        written = begin_log(self, next, out, error);
    } else {
        zip_finish(self->zip, out);
        *more = false;
    }
    return written && buffer_ok(out, error);
}
