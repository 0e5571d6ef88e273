#include "core/sonar/survey.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/hash.h"
#include "core/occupancy/blocks.h"
#include "core/sonar/patch.h"

struct cairn_survey {
    cairn_sonar_model model;
    double resolution;
    size_t count, shown_count, solved;
    uint64_t left_off;
    cairn_patch patches[CAIRN_PATCH_LIMIT]; /* Sorted by key. */
    const cairn_evidence_grid *shown[CAIRN_PATCH_LIMIT];
};

/* The sources of one patch. */
typedef struct {
    const cairn_patch_source *sources;
    size_t count, readings;
} demand;

cairn_survey *cairn_survey_create(void) {
    return calloc(1, sizeof(cairn_survey));
}

static void forget_patches(cairn_survey *self) {
    while (self->count > 0)
        cairn_patch_release(&self->patches[--self->count]);
}

void cairn_survey_destroy(cairn_survey *self) {
    if (self)
        forget_patches(self);
    free(self);
}

/* For anything that starts with a key. */
static int by_key(const void *first, const void *second) {
    const cairn_tile_key *a = first, *b = second;
    if (a->y != b->y)
        return a->y < b->y ? -1 : 1;
    return (a->x > b->x) - (a->x < b->x);
}

static int by_patch_and_page(const void *first, const void *second) {
    const cairn_patch_source *a = first, *b = second;
    if (by_key(a, b) != 0)
        return by_key(a, b);
    if (a->rover != b->rover)
        return a->rover < b->rover ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static int by_demand_key(const void *first, const void *second) {
    return by_key(((const demand *)first)->sources, ((const demand *)second)->sources);
}

static int busiest_first(const void *first, const void *second) {
    const demand *a = first, *b = second;
    return a->readings != b->readings ? (a->readings > b->readings ? -1 : 1) : by_demand_key(a, b);
}

static bool list_page(cairn_array *sources, cairn_patch_source source, double resolution) {
    const cairn_box near = cairn_patch_widen(source.page->bounds, resolution);
    const cairn_tile_key low = cairn_patch_at((cairn_point){near.x_min, near.y_min}, resolution);
    const cairn_tile_key high = cairn_patch_at((cairn_point){near.x_max, near.y_max}, resolution);
    for (source.key.y = low.y; source.key.y <= high.y; source.key.y++)
        for (source.key.x = low.x; source.key.x <= high.x; source.key.x++) {
            cairn_patch_source *listed = CAIRN_ARRAY_EXTEND(cairn_patch_source, sources, 1);
            if (!listed)
                return false;
            *listed = source;
        }
    return true;
}

static bool list_sources(const cairn_survey_input *input, cairn_array *sources) {
    for (uint32_t rover = 0; rover < input->rover_count; rover++)
        for (uint32_t i = 0; i < cairn_soundings_page_count(input->rovers[rover]); i++) {
            const cairn_patch_source source = {
                .rover = rover, .index = i, .page = cairn_soundings_page(input->rovers[rover], i)};
            if (!list_page(sources, source, input->resolution))
                return false;
        }
    if (sources->count > 0)
        qsort(sources->items, sources->count, sizeof(cairn_patch_source), by_patch_and_page);
    return true;
}

static bool list_demands(const cairn_array *sources, cairn_array *demands) {
    const cairn_patch_source *source = sources->items;
    demand *last = NULL;
    for (size_t i = 0; i < sources->count; i++) {
        if (!last || by_key(last->sources, &source[i]) != 0) {
            last = CAIRN_ARRAY_EXTEND(demand, demands, 1);
            if (!last)
                return false;
            *last = (demand){.sources = &source[i]};
        }
        last->count++;
        last->readings += source[i].page->count;
    }
    return true;
}

static uint64_t readings_inside(const demand *wanted, double resolution) {
    uint64_t inside = 0;
    for (size_t i = 0; i < wanted->count; i++)
        for (size_t k = 0; k < wanted->sources[i].page->count; k++) {
            const cairn_tile_key key =
                cairn_patch_at(wanted->sources[i].page->readings[k].apex, resolution);
            inside += by_key(&key, wanted->sources) == 0;
        }
    return inside;
}

/* Keeps the busiest patches, so that readings from wild positions cannot push the real map out. */
static void keep_to_limit(cairn_survey *self, cairn_array *demands) {
    demand *wanted = demands->items;
    if (demands->count <= CAIRN_PATCH_LIMIT)
        return;
    qsort(wanted, demands->count, sizeof *wanted, busiest_first);
    while (demands->count > CAIRN_PATCH_LIMIT)
        self->left_off += readings_inside(&wanted[--demands->count], self->resolution);
    qsort(wanted, demands->count, sizeof *wanted, by_demand_key);
}

/* Leaves a patch for each demand, in its order. Both lists are sorted. */
static void match_patches(cairn_survey *self, const demand *wanted, size_t count) {
    size_t kept = 0;
    for (size_t old = 0, next = 0; old < self->count; old++) {
        while (next < count && by_key(wanted[next].sources, &self->patches[old]) < 0)
            next++;
        if (next < count && by_key(wanted[next].sources, &self->patches[old]) == 0)
            self->patches[kept++] = self->patches[old];
        else
            cairn_patch_release(&self->patches[old]);
    }
    for (size_t i = self->count = count; i-- > 0;) {
        const bool known = kept > 0 && by_key(wanted[i].sources, &self->patches[kept - 1]) == 0;
        self->patches[i] =
            known ? self->patches[--kept] : (cairn_patch){.key = wanted[i].sources->key};
    }
}

static uint64_t signature_of(const demand *wanted, const cairn_survey_input *input) {
    uint64_t hash = 0;
    cairn_box touched = wanted->sources->page->bounds;
    for (size_t i = 0; i < wanted->count; i++) {
        const cairn_patch_source *source = &wanted->sources[i];
        hash = cairn_hash_add(cairn_hash_add(hash, source->rover), source->page->hash);
        touched = cairn_box_union(touched, source->page->bounds);
    }
    touched = cairn_patch_widen(touched, input->resolution);
    for (size_t i = 0; input->model.method == CAIRN_SONAR_REGIONS && i < input->evidence_count; i++)
        hash += cairn_blocks_hash(input->evidence[i], touched);
    return hash;
}

static cairn_status refresh(cairn_survey *self, cairn_patch *patch, const demand *wanted,
                            const cairn_survey_input *input, double slack) {
    const double then = (double)patch->reading_count;
    if (patch->grid && fabs((double)wanted->readings - then) < slack * then)
        return CAIRN_OK;
    const uint64_t signature = signature_of(wanted, input);
    if (patch->grid && patch->signature == signature)
        return CAIRN_OK;
    const cairn_status status = cairn_patch_solve(patch, input, wanted->sources, wanted->count);
    patch->signature = signature;
    patch->reading_count = wanted->readings;
    self->solved++;
    return status;
}

static void adopt_settings(cairn_survey *self, const cairn_survey_input *input) {
    if (self->resolution != input->resolution || self->model.method != input->model.method ||
        self->model.area_prior != input->model.area_prior ||
        self->model.dropout != input->model.dropout)
        forget_patches(self);
    self->model = input->model;
    self->resolution = input->resolution;
    self->shown_count = self->solved = self->left_off = 0;
}

cairn_status cairn_survey_update(cairn_survey *self, const cairn_survey_input *input, cairn_box box,
                                 double slack) {
    adopt_settings(self, input);
    cairn_array sources = {0}, demands = {0};
    cairn_status status = CAIRN_NO_MEMORY;
    if (list_sources(input, &sources) && list_demands(&sources, &demands)) {
        keep_to_limit(self, &demands);
        match_patches(self, demands.items, demands.count);
        status = CAIRN_OK;
    }
    for (size_t i = 0; status == CAIRN_OK && i < demands.count; i++) {
        cairn_patch *patch = &self->patches[i];
        if (!cairn_box_meets(box, cairn_patch_bounds(patch->key, self->resolution)))
            continue;
        status = refresh(self, patch, (const demand *)demands.items + i, input, slack);
        if (status == CAIRN_OK && !cairn_evidence_grid_is_empty(patch->grid))
            self->shown[self->shown_count++] = patch->grid;
    }
    cairn_array_release(&sources);
    cairn_array_release(&demands);
    return status;
}

size_t cairn_survey_grid_count(const cairn_survey *self) {
    return self->shown_count;
}

const cairn_evidence_grid *cairn_survey_grid(const cairn_survey *self, size_t index) {
    return self->shown[index];
}

size_t cairn_survey_solved(const cairn_survey *self) {
    return self->solved;
}

uint64_t cairn_survey_left_off(const cairn_survey *self) {
    return self->left_off;
}

cairn_sonar_verdict cairn_survey_verdict(const cairn_survey *self, size_t rover,
                                         const cairn_sonar_reading *reading) {
    const cairn_tile_key key = cairn_patch_at(reading->apex, self->resolution);
    const cairn_patch *patch = bsearch(&key, self->patches, self->count, sizeof *patch, by_key);
    return patch ? cairn_patch_verdict(patch, rover, reading) : (cairn_sonar_verdict){NAN, NAN};
}
