/* Teaching a route from what one of the mission's rovers has sent. */
#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/mission/registry.h"

typedef struct {
    char session[NAME_SIZE], rover[NAME_SIZE];
    double from, to;
} teaching_request;

#define TIMES .low = -TIME_LIMIT, .high = TIME_LIMIT

static const schema_member request_members[] = {
    {SCHEMA_FIELD(teaching_request, session, SCHEMA_NAME), .required = true},
    {SCHEMA_FIELD(teaching_request, rover, SCHEMA_NAME), .required = true},
    {SCHEMA_FIELD(teaching_request, from, SCHEMA_NUMBER), TIMES},
    {SCHEMA_FIELD(teaching_request, to, SCHEMA_NUMBER), TIMES},
    {0}};

static bool read_request(const json_t *given, teaching_request *out, problem *error) {
    *out = (teaching_request){.from = -TIME_LIMIT, .to = TIME_LIMIT};
    return schema_read(request_members, given, "", out, error) &&
           (out->from <= out->to ||
            problem_in_member(error, "from", "", "must not be after \"to\""));
}

static bool find_teacher(mission *self, address who, int64_t *id, buffer *description,
                         problem *error) {
    pthread_mutex_lock(&self->lock);
    const rover *found = registry_rover(self, who, error);
    if (found) {
        *id = found->is.id;
        json_write(description, found->is.description);
    }
    pthread_mutex_unlock(&self->lock);
    return found && buffer_ok(description, error);
}

bool mission_teach_route(mission *self, const char *name, const json_t *given, const char *by,
                         route_entry *taught, bool *created, problem *error) {
    teaching_request asked;
    if (!read_request(given, &asked, error))
        return false;
    *taught = (route_entry){0};
    text_format(taught->name, NAME_SIZE, "%s", name);
    text_format(taught->summary.session, NAME_SIZE, "%s", asked.session);
    text_format(taught->summary.rover, NAME_SIZE, "%s", asked.rover);
    text_format(taught->summary.taught_by, NAME_SIZE, "%s", by);
    log_stretch stretch = {.from = cairn_time_from_seconds(asked.from),
                           .to = cairn_time_from_seconds(asked.to)};
    stored_lesson lesson = {0};
    const bool saved = find_teacher(self, (address){asked.session, asked.rover}, &stretch.rover,
                                    &lesson.description, error) &&
                       route_shelf_teach(self->routes, taught, &lesson, stretch, created, error);
    stored_lesson_release(&lesson);
    return saved;
}

route_shelf *mission_routes(mission *self) {
    return self->routes;
}
