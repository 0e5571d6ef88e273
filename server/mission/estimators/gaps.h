/* The longest stretches of a rover's clock in which it has no record. */
#ifndef SERVER_MISSION_ESTIMATORS_GAPS_H
#define SERVER_MISSION_ESTIMATORS_GAPS_H

#include "server/mission/estimator.h"

/* New JSON, from the estimator's state: [from, to] pairs, in order of time. */
json_t *gaps_json(const void *state);

#endif
