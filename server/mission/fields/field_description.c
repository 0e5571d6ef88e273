#include "server/mission/fields/field_description.h"

#include "core/field/map.h"
#include "core/field/sequential.h"
#include "server/base/schema.h"

#define POSITIVE .low = 1e-12, .high = 1e12

/* Map cells to one of a field's, unless it is described. */
#define DEFAULT_COARSENESS 2.5

const char *const field_method_names[] = {"smoother", "sequential", NULL};

static bool read_candidate(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(given_candidate, kappa, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(given_candidate, alpha, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(given_candidate, length, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(given_candidate, sigma, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(given_candidate, noise, SCHEMA_NUMBER), POSITIVE},
        {0}};
    *(given_candidate *)target = (given_candidate){0};
    return schema_read(members, value, path, target, error);
}

static bool read_candidates(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_candidate, sizeof(given_candidate), CAIRN_CANDIDATE_LIMIT,
                                     false};
    field_description *field = target;
    return schema_read_list(&list, value, path, field->candidates, &field->candidate_count, error);
}

static bool read_field(const json_t *value, const char *path, field_description *field,
                       problem *error) {
    static const schema_member lattice[] = {
        {SCHEMA_NESTED(field_description, "origin", lattice.origin, SCHEMA_CUSTOM),
         .read = schema_read_pair},
        {SCHEMA_NESTED(field_description, "width", lattice.width, SCHEMA_INTEGER), .low = 1,
         .high = 4096},
        {SCHEMA_NESTED(field_description, "height", lattice.height, SCHEMA_INTEGER), .low = 1,
         .high = 4096},
        {SCHEMA_NESTED(field_description, "wrap", lattice.wrap, SCHEMA_BOOLEAN)},
        {0}};
    static const schema_member members[] = {
        {SCHEMA_NESTED(field_description, "method", is.method, SCHEMA_CHOICE),
         .choices = field_method_names},
        {SCHEMA_FIELD(field_description, mean, SCHEMA_NUMBER), .low = -1e12, .high = 1e12},
        {SCHEMA_FIELD(field_description, noise, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_NESTED(field_description, "resolution", is.resolution, SCHEMA_NUMBER), .low = 0.01,
         .high = 100},
        {.name = "lattice", .type = SCHEMA_OBJECT, .members = lattice},
        {.name = "candidates", .type = SCHEMA_CUSTOM, .read = read_candidates},
        {0}};
    *field = (field_description){.mean = NAN};
    return !value || schema_read(members, value, path, field, error);
}

static bool read_outline(const json_t *value, const char *path, void *target, problem *error) {
    field_description field;
    field_outline *outline = target;
    const bool read = read_field(value, path, &field, error);
    outline->method = field.is.method;
    outline->resolution = field.is.resolution;
    return read;
}

bool field_outlines_read(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_list list = {read_outline, sizeof(field_outline), FIELD_LIMIT, true};
    field_outlines *all = target;
    return schema_read_list(&list, value, path, all->items, &all->count, error);
}

field_outline field_outline_of(const field_outlines *all, const char *name, double map_resolution) {
    field_outline found = {0};
    for (size_t i = 0; i < all->count; i++)
        if (strcmp(all->items[i].name, name) == 0)
            found = all->items[i];
    text_format(found.name, sizeof found.name, "%s", name);
    if (found.resolution == 0)
        found.resolution = DEFAULT_COARSENESS * map_resolution;
    return found;
}

field_description field_description_of(const json_t *fields, const char *name) {
    field_description field;
    problem ignored;
    read_field(json_object_get(fields, name), "", &field, &ignored);
    text_format(field.is.name, sizeof field.is.name, "%s", name);
    return field;
}

bool field_check_size(const field_description *self, problem *error) {
    const size_t sites = (size_t)self->lattice.width * (size_t)self->lattice.height;
    const size_t candidates = self->candidate_count ? self->candidate_count : SEQUENTIAL_CANDIDATES;
    if (self->is.method == FIELD_SEQUENTIAL && sites > 0 &&
        !cairn_sequential_fits(sites, candidates))
        return problem_set(
            error, PROBLEM_INVALID,
            "the lattice of the field \"%s\" is too large: its %zu sites, squared, times %zu candidates must be within %.0f",
            self->is.name, sites, candidates, (double)CAIRN_SEQUENTIAL_ENTRIES);
    return sites <= CAIRN_SITE_LIMIT ||
           problem_set(error, PROBLEM_INVALID,
                       "the lattice of the field \"%s\" has %zu sites, and the limit is %d",
                       self->is.name, sites, CAIRN_SITE_LIMIT);
}

bool fields_check_sizes(const json_t *fields, problem *error) {
    const char *name;
    json_t *ignored;
    json_object_foreach((json_t *)fields, name, ignored) {
        const field_description field = field_description_of(fields, name);
        if (!field_check_size(&field, error))
            return false;
    }
    return true;
}
