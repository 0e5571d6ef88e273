/* Ground that planning keeps out of. */
#include "server/api/handlers.h"
#include "server/base/schema.h"
#include "server/mission/rescue/rescues.h"

bool hazards_list(call *self, problem *error) {
    return call_respond_list(
        self, mission_list_hazards(self->api->mission, self->who.session, self->at, error), NULL,
        error);
}

bool hazards_post(call *self, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_NESTED(cairn_hazard, "x", centre.x, SCHEMA_NUMBER), SCHEMA_COORDINATES,
         .required = true},
        {SCHEMA_NESTED(cairn_hazard, "y", centre.y, SCHEMA_NUMBER), SCHEMA_COORDINATES,
         .required = true},
        {SCHEMA_FIELD(cairn_hazard, radius, SCHEMA_NUMBER), .low = 0.1, .high = 1000},
        {0}};
    cairn_hazard ground = {.radius = 1};
    json_t *marked = call_read_body(self, members, &ground, error)
                         ? mission_add_hazard(self->api->mission, self->who.session, ground,
                                              self->caller.name, error)
                         : NULL;
    if (marked)
        self->response->status = 201;
    return marked && call_respond(self, marked, error);
}

bool hazards_delete(call *self, problem *error) {
    int64_t id;
    return call_id(self, "hazard", &id, error) &&
           mission_remove_hazard(self->api->mission, self->who.session, id, self->caller.name,
                                 error) &&
           call_respond_nothing(self);
}
