/* A rescue as the API shows it. */
#ifndef SERVER_MISSION_RESCUE_RESCUE_VIEW_H
#define SERVER_MISSION_RESCUE_RESCUE_VIEW_H

#include "server/mission/rescue/docket.h"

/* New JSON. `fleet` may be empty, for one that is over. */
json_t *rescue_json(const rescue *shown, const roll *fleet);

#endif
