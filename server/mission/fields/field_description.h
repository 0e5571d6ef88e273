/* What a session's description says of its fields. */
#ifndef SERVER_MISSION_FIELDS_FIELD_DESCRIPTION_H
#define SERVER_MISSION_FIELDS_FIELD_DESCRIPTION_H

#include <jansson.h>

#include "core/field/model.h"
#include "server/base/problem.h"
#include "server/base/text.h"

enum { FIELD_LIMIT = 32 };

typedef enum { FIELD_SMOOTHER, FIELD_SEQUENTIAL } field_method;

extern const char *const field_method_names[];

/* The part that decides which samples are kept. */
typedef struct {
    char name[NAME_SIZE];
    field_method method;
    double resolution; /* 0 if not given. */
} field_outline;

typedef struct {
    size_t count;
    field_outline items[FIELD_LIMIT];
} field_outlines;

/* A number that is not given is 0, but for the mean, which is NaN. */
typedef struct {
    double kappa, alpha, length, sigma, noise;
} given_candidate;

typedef struct {
    field_outline is;
    double mean, noise;
    struct {
        cairn_point origin;
        int width, height;
        bool wrap;
    } lattice;
    size_t candidate_count;
    given_candidate candidates[CAIRN_CANDIDATE_LIMIT];
} field_description;

/* A schema_reader for field_outlines. It checks the whole of each description. */
bool field_outlines_read(const json_t *value, const char *path, void *target, problem *error);

/* With defaults for a field that is not described. */
field_outline field_outline_of(const field_outlines *all, const char *name, double map_resolution);

/* `fields` is a session's member of that name, and has been checked. It may be NULL. */
field_description field_description_of(const json_t *fields, const char *name);

/* Whether a given lattice can be solved. It is asked of new descriptions, and again before any is
 * allocated, since a stored one must still load. */
bool field_check_size(const field_description *self, problem *error);
bool fields_check_sizes(const json_t *fields, problem *error);

enum { SEQUENTIAL_CANDIDATES = 5 }; /* By default. */

#endif
