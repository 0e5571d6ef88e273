/* How a rescue goes from one phase to the next: by what the rovers do, and by what operators say.
 * These only decide, and leave their changes in the docket. docs/alerts.md has the whole table. */
#ifndef SERVER_MISSION_RESCUE_PROCEDURE_H
#define SERVER_MISSION_RESCUE_PROCEDURE_H

#include "server/mission/rescue/ranking.h"
#include "server/mission/rescue/rescues.h"

/* How long a stuck rover may turn its wheels, once it has been pulled, before that counts as
 * failed.
 */
#define TRIAL_SECONDS 12.0

bool procedure_advance(rescue *self, const docket *current, roll *fleet, problem *error);

/* In ruling.c. A refusal changes nothing. */
bool procedure_obey(const ruling *given, const docket *current, roll *fleet, problem *error);

/* The steps that both take. `by` is NULL for the station. */

PRINTF_LIKE(4, 5)
void rescue_enter(rescue *self, rescue_step phase, const char *by, const char *reason, ...);

/* Takes the rescuer off the rescue, which then waits. `kind` is failed or relieved. */
PRINTF_LIKE(4, 5)
void rescue_call_off(rescue *self, rescue_step kind, const char *by, const char *why, ...);

void rescue_dispatch(rescue *self, const member *rescuer, const char *by);

/* Why no rescuer can be chosen at all, or NULL. */
const char *rescue_obstacle(const member *stuck, const roll *fleet);

#endif
