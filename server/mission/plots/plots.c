#include "server/mission/plots/plots.h"

#include <stdlib.h>

#include "server/base/json.h"
#include "server/mission/plots/quantity.h"
#include "server/mission/registry.h"

typedef struct kept_digest {
    int64_t rover_id;
    char name[QUANTITY_NAME_SIZE];
    uint64_t fingerprint;
    int64_t revision;
    cairn_time read_until;
    digest whole;
} kept_digest;

static void destroy(kept_digest *self) {
    if (self)
        buffer_release(&self->whole.stretches);
    free(self);
}

void digest_shelf_release(digest_shelf *self) {
    for (size_t i = 0; i < DIGEST_LIMIT; i++)
        destroy(self->recent[i]);
}

void digest_shelf_forget(digest_shelf *self, int64_t rover_id) {
    for (size_t i = 0; i < DIGEST_LIMIT; i++) {
        if (!self->recent[i] || self->recent[i]->rover_id != rover_id)
            continue;
        destroy(self->recent[i]);
        self->recent[i] = NULL;
    }
}

/* Needs the lock. Whoever takes one has it alone; another who wants it meanwhile makes their own.
 */
static kept_digest *take_down(digest_shelf *self, const plot_source *source) {
    for (size_t i = 0; i < DIGEST_LIMIT; i++) {
        kept_digest *found = self->recent[i];
        if (found && found->rover_id == source->rover_id &&
            strcmp(found->name, source->measured.name) == 0) {
            self->recent[i] = NULL;
            return found;
        }
    }
    kept_digest *fresh = calloc(1, sizeof *fresh);
    if (fresh) {
        *fresh = (kept_digest){.rover_id = source->rover_id, .read_until = CAIRN_DAWN};
        memcpy(fresh->name, source->measured.name, sizeof fresh->name);
    }
    return fresh;
}

static void put_back(mission *station, kept_digest *used) {
    pthread_mutex_lock(&station->lock);
    for (size_t i = 0; used && i < DIGEST_LIMIT; i++) {
        kept_digest *older = station->digests.recent[i];
        station->digests.recent[i] = used;
        used = older;
    }
    pthread_mutex_unlock(&station->lock);
    destroy(used);
}

static bool list_quantities(const rover *source, buffer *found, problem *error) {
    if (source)
        quantities_list(source->log.slots, &source->channels, found);
    return source && buffer_ok(found, error);
}

json_t *mission_list_plots(mission *self, address who, problem *error) {
    buffer found = {0};
    pthread_mutex_lock(&self->lock);
    const bool listed = list_quantities(registry_rover(self, who, error), &found, error);
    pthread_mutex_unlock(&self->lock);
    json_t *items = listed ? json_array() : NULL;
    for (size_t i = 0; i < BUFFER_COUNT(quantity, &found); i++)
        json_array_append_new(items,
                              json_pack("{s:s}", "name", BUFFER_ITEMS(quantity, &found)[i].name));
    buffer_release(&found);
    if (listed && !items)
        problem_out_of_memory(error);
    return items;
}

typedef struct {
    plot_source source;
    uint64_t fingerprint;
    log_summary log;
    kept_digest *kept;
} plotting;

static bool find_quantity(const buffer *all, const char *name, quantity *out, problem *error) {
    for (size_t i = 0; i < BUFFER_COUNT(quantity, all); i++)
        if (strcmp(BUFFER_ITEMS(quantity, all)[i].name, name) == 0) {
            *out = BUFFER_ITEMS(quantity, all)[i];
            return true;
        }
    return problem_set(error, PROBLEM_NOT_FOUND, "this rover has sent no number \"%.80s\"", name);
}

static bool begin(plotting *self, const char *name, problem *error) {
    mission *station = self->source.mission;
    buffer all = {0};
    pthread_mutex_lock(&station->lock);
    const rover *found = registry_rover(station, self->source.who, error);
    const bool known = found && list_quantities(found, &all, error) &&
                       find_quantity(&all, name, &self->source.measured, error);
    if (known) {
        self->source.rover_id = found->is.id;
        self->log = found->log;
        if (self->source.measured.kind == QUANTITY_MOBILITY)
            self->fingerprint = found->settings.fingerprint;
        self->kept = take_down(&station->digests, &self->source);
    }
    pthread_mutex_unlock(&station->lock);
    buffer_release(&all);
    return known && (self->kept || problem_out_of_memory(error));
}

/* Cuts the digest back to before the earliest record that has come late. */
static bool drop_stale(database *db, void *context, problem *error) {
    (void)error;
    const plotting *self = context;
    kept_digest *kept = self->kept;
    const bool same_settings = kept->fingerprint == self->fingerprint;
    if (same_settings && log_unchanged(db, kept->rover_id, kept->revision, kept->read_until))
        return true;
    size_t sound = 0;
    for (size_t stale = same_settings ? digest_length(&kept->whole) : 0; sound < stale;) {
        const size_t middle = (sound + stale) / 2;
        if (log_unchanged(db, kept->rover_id, kept->revision,
                          digest_at(&kept->whole, middle)->last_t))
            sound = middle + 1;
        else
            stale = middle;
    }
    while (!digest_can_cut(&kept->whole, sound))
        sound--;
    kept->whole.stretches.size = sound * sizeof(stretch);
    kept->whole.halvings = sound > 0 ? kept->whole.halvings : 0;
    kept->read_until = sound > 0 ? digest_at(&kept->whole, sound - 1)->last_t : CAIRN_DAWN;
    return true;
}

static bool bring_up_to_date(plotting *self, problem *error) {
    kept_digest *kept = self->kept;
    if (!store_read(self->source.mission->storage, drop_stale, self, error) ||
        !quantity_read(&self->source, kept->read_until + 1, self->log.last_t, &kept->whole, error))
        return false;
    kept->fingerprint = self->fingerprint;
    kept->revision = self->log.revision;
    kept->read_until = cairn_time_later(kept->read_until, self->log.last_t);
    return true;
}

/* A range with too few stretches is read sample by sample, and so are the ends of any other. */
static bool gather(const plotting *self, const plot_request *request, digest *range,
                   problem *error) {
    const digest *whole = &self->kept->whole;
    const cairn_time to = cairn_time_earlier(request->to, self->log.last_t);
    size_t first = 0, end = digest_length(whole);
    while (first < end && digest_at(whole, first)->first_t < request->from)
        first++;
    while (end > first && digest_at(whole, end - 1)->last_t > to)
        end--;
    if (whole->halvings == 0) {
        for (size_t i = first; i < end; i++)
            digest_add(range, digest_at(whole, i)->least);
        return buffer_ok(&range->stretches, error);
    }
    for (first++; first < end && !digest_can_cut(whole, first);)
        first++;
    for (end -= end > 0; end > first && !digest_can_cut(whole, end);)
        end--;
    if (end <= first || (int64_t)(end - first) < request->points / 4)
        return quantity_read(&self->source, request->from, to, range, error);
    if (!quantity_read(&self->source, request->from, digest_at(whole, first)->first_t - 1, range,
                       error))
        return false;
    for (size_t i = first; i < end; i++)
        digest_add_stretch(range, digest_at(whole, i));
    return quantity_read(&self->source, digest_at(whole, end - 1)->last_t + 1, to, range, error);
}

static void write_plot(const digest *range, const plot_request *request, buffer *out) {
    buffer samples = {0};
    digest_reduce(range, request->points, &samples);
    json_t *rows = json_array();
    for (size_t i = 0; i < BUFFER_COUNT(plot_sample, &samples); i++) {
        const plot_sample next = BUFFER_ITEMS(plot_sample, &samples)[i];
        out->failed |=
            json_array_append_new(rows, json_pack("[o, f]", json_time(next.t), next.value)) != 0;
    }
    json_t *shown = json_pack("{s:s, s:I, s:o}", "name", request->name, "samples",
                              (json_int_t)range->count, "rows", rows);
    json_write(out, shown);
    out->failed |= samples.failed;
    json_decref(shown);
    buffer_release(&samples);
}

bool mission_write_plot(mission *self, address who, const plot_request *request, buffer *out,
                        problem *error) {
    plotting work = {.source = {.mission = self, .who = who}};
    if (!begin(&work, request->name, error) || !work.kept || !bring_up_to_date(&work, error)) {
        destroy(work.kept);
        return false;
    }
    digest range = {0};
    const bool gathered = gather(&work, request, &range, error);
    put_back(self, work.kept);
    if (gathered)
        write_plot(&range, request, out);
    buffer_release(&range.stretches);
    return gathered && buffer_ok(out, error);
}
