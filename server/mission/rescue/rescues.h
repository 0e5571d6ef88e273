/* What operators can see and do about rescues and hazards. Safe from any thread. */
#ifndef SERVER_MISSION_RESCUE_RESCUES_H
#define SERVER_MISSION_RESCUE_RESCUES_H

#include "server/mission/id_page.h"
#include "server/mission/mission.h"
#include "server/store/hazards.h"
#include "server/store/rescues.h"

typedef enum { RULING_APPROVE, RULING_CANCEL, RULING_RELEASE } ruling_kind;

/* An operator's word on a rescue. */
typedef struct {
    int64_t rescue;
    ruling_kind kind;
    const char *by;
    char rescuer[NAME_SIZE]; /* Empty for the best. */
    char comment[COMMENT_LIMIT + 1];
} ruling;

/* It has taken effect when this returns. */
bool mission_rule_on_rescue(mission *self, const char *session_name, const ruling *given,
                            problem *error);

/* New JSON: arrays, newest first. */
json_t *mission_list_rescues(mission *self, const char *session_name, id_page *page,
                             problem *error);
json_t *mission_list_hazards(mission *self, const char *session_name, cairn_time at,
                             problem *error);

/* New JSON: the hazard. */
json_t *mission_add_hazard(mission *self, const char *session_name, cairn_hazard ground,
                           const char *by, problem *error);
bool mission_remove_hazard(mission *self, const char *session_name, int64_t id, const char *by,
                           problem *error);

bool rescue_refuse_unknown(int64_t id, problem *error);

/* New JSON, of those stored_hazards that there were by a moment. */
json_t *hazards_json(const buffer *hazards, cairn_time at);

#endif
