#include <math.h>

#include "server/base/schema.h"
#include "server/mission/description.h"

enum { FIELD_LIMIT = 32, CANDIDATE_LIMIT = 64 };

#define RESOLUTIONS .low = 0.01, .high = 100
#define POSITIVE .low = 1e-12, .high = 1e12

/* A field's description is checked and stored; these hold it only while it is checked. */
typedef struct {
    double kappa, alpha, length, sigma, noise;
} field_candidate;

typedef struct {
    cairn_point origin;
    int width, height;
    bool wrap;
} field_lattice;

typedef struct {
    char name[NAME_SIZE];
    int method;
    double mean, noise, resolution;
    field_lattice lattice;
} field_description;

static bool read_candidate(const json_t *value, const char *path, void *target, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(field_candidate, kappa, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(field_candidate, alpha, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(field_candidate, length, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(field_candidate, sigma, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(field_candidate, noise, SCHEMA_NUMBER), POSITIVE},
        {0}};
    return schema_read(members, value, path, target, error);
}

static bool check_candidates(const json_t *value, const char *path, void *target, problem *error) {
    (void)target;
    static const schema_list list = {read_candidate, sizeof(field_candidate), CANDIDATE_LIMIT,
                                     false};
    field_candidate candidates[CANDIDATE_LIMIT];
    size_t count;
    return schema_read_list(&list, value, path, candidates, &count, error);
}

static bool read_field(const json_t *value, const char *path, void *target, problem *error) {
    static const char *const methods[] = {"smoother", "sequential", NULL};
    static const schema_member lattice[] = {
        {SCHEMA_FIELD(field_lattice, origin, SCHEMA_CUSTOM), .read = schema_read_pair},
        {SCHEMA_FIELD(field_lattice, width, SCHEMA_INTEGER), .low = 1, .high = 4096},
        {SCHEMA_FIELD(field_lattice, height, SCHEMA_INTEGER), .low = 1, .high = 4096},
        {SCHEMA_FIELD(field_lattice, wrap, SCHEMA_BOOLEAN)},
        {0}};
    static const schema_member members[] = {
        {SCHEMA_FIELD(field_description, method, SCHEMA_CHOICE), .choices = methods},
        {SCHEMA_FIELD(field_description, mean, SCHEMA_NUMBER), .low = -1e12, .high = 1e12},
        {SCHEMA_FIELD(field_description, noise, SCHEMA_NUMBER), POSITIVE},
        {SCHEMA_FIELD(field_description, resolution, SCHEMA_NUMBER), RESOLUTIONS},
        {SCHEMA_FIELD(field_description, lattice, SCHEMA_OBJECT), .members = lattice},
        {.name = "candidates", .type = SCHEMA_CUSTOM, .read = check_candidates},
        {0}};
    return schema_read(members, value, path, target, error);
}

static bool check_fields(const json_t *value, const char *path, void *target, problem *error) {
    (void)target;
    static const schema_list list = {read_field, sizeof(field_description), FIELD_LIMIT, true};
    field_description fields[FIELD_LIMIT];
    size_t count;
    return schema_read_list(&list, value, path, fields, &count, error);
}

static const char *const bodies[] = {"earth", "moon", "mars", NULL};
static const char *const rescue_policies[] = {"off", "confirm", "automatic", NULL};

static const schema_member area_members[] = {
    {SCHEMA_FIELD(cairn_box, x_min, SCHEMA_NUMBER), SCHEMA_COORDINATES},
    {SCHEMA_FIELD(cairn_box, y_min, SCHEMA_NUMBER), SCHEMA_COORDINATES},
    {SCHEMA_FIELD(cairn_box, x_max, SCHEMA_NUMBER), SCHEMA_COORDINATES},
    {SCHEMA_FIELD(cairn_box, y_max, SCHEMA_NUMBER), SCHEMA_COORDINATES},
    {0}};

static const cairn_box everywhere = {-COORDINATE_LIMIT, -COORDINATE_LIMIT, COORDINATE_LIMIT,
                                     COORDINATE_LIMIT};

bool area_read(const json_t *value, const char *path, void *target, problem *error) {
    cairn_box *area = target;
    *area = everywhere;
    return schema_read(area_members, value, path, area, error) &&
           ((area->x_min < area->x_max && area->y_min < area->y_max) ||
            problem_in_member(error, path, "", "must have each minimum below its maximum"));
}

static const schema_member origin_members[] = {
    {SCHEMA_FIELD(cairn_origin, body, SCHEMA_CHOICE), .choices = bodies},
    {SCHEMA_FIELD(cairn_origin, lat, SCHEMA_NUMBER), .low = -90, .high = 90},
    {SCHEMA_FIELD(cairn_origin, lon, SCHEMA_NUMBER), .low = -180, .high = 360},
    {0}};

static const char *const area_priors[] = {"exponential", "linear", NULL};

static const schema_member sonar_members[] = {
    {SCHEMA_FIELD(cairn_sonar_model, area_prior, SCHEMA_CHOICE), .choices = area_priors},
    {SCHEMA_FIELD(cairn_sonar_model, dropout, SCHEMA_NUMBER), .low = 0.001, .high = 0.8},
    {0}};

static const schema_member session_members[] = {
    {SCHEMA_FIELD(session_description, title, SCHEMA_TEXT), .high = TITLE_LIMIT},
    {SCHEMA_FIELD(session_description, resolution, SCHEMA_NUMBER), RESOLUTIONS},
    {SCHEMA_FIELD(session_description, area, SCHEMA_CUSTOM), .read = area_read},
    {SCHEMA_FIELD(session_description, origin, SCHEMA_OBJECT), .members = origin_members},
    {SCHEMA_FIELD(session_description, rescue, SCHEMA_CHOICE), .choices = rescue_policies},
    {SCHEMA_FIELD(session_description, sonar, SCHEMA_OBJECT), .members = sonar_members},
    {.name = "fields", .type = SCHEMA_CUSTOM, .read = check_fields},
    {0}};

bool session_description_read(const json_t *given, session_description *out, problem *error) {
    *out = (session_description){.resolution = 0.1,
                                 .has_area = schema_has(given, "area"),
                                 .area = everywhere,
                                 .origin = {CAIRN_EARTH, NAN, NAN},
                                 .rescue = RESCUE_CONFIRM};
    if (!schema_read(session_members, given, "", out, error))
        return false;
    out->has_origin = !isnan(out->origin.lat);
    if (out->has_origin != !isnan(out->origin.lon))
        return problem_in_member(error, "origin", "", "needs both \"lat\" and \"lon\", or neither");
    return true;
}

json_t *session_description_show(const json_t *given, const session_description *read) {
    return schema_with_defaults(session_members, given, read);
}
