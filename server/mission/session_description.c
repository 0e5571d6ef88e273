#include <math.h>

#include "server/base/schema.h"
#include "server/mission/description.h"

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
    {SCHEMA_FIELD(session_description, resolution, SCHEMA_NUMBER), .low = 0.01, .high = 100},
    {SCHEMA_FIELD(session_description, area, SCHEMA_CUSTOM), .read = area_read},
    {SCHEMA_FIELD(session_description, origin, SCHEMA_OBJECT), .members = origin_members},
    {SCHEMA_FIELD(session_description, rescue, SCHEMA_CHOICE), .choices = rescue_policies},
    {SCHEMA_FIELD(session_description, rescue_timeout, SCHEMA_NUMBER), .low = 1, .high = 86400},
    {SCHEMA_FIELD(session_description, sonar, SCHEMA_OBJECT), .members = sonar_members},
    {SCHEMA_FIELD(session_description, fields, SCHEMA_CUSTOM), .read = field_outlines_read},
    {0}};

bool session_description_read(const json_t *given, session_description *out, problem *error) {
    *out = (session_description){.resolution = 0.1,
                                 .has_area = schema_has(given, "area"),
                                 .area = everywhere,
                                 .origin = {CAIRN_EARTH, NAN, NAN},
                                 .rescue = RESCUE_CONFIRM,
                                 .rescue_timeout = 300};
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
