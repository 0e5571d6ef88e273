/* Fits a rover's mobility detector to the stretches of its log that operators have marked, and
 * tries the result on the whole log. Safe from any thread. */
#ifndef SERVER_MISSION_CALIBRATION_CALIBRATION_H
#define SERVER_MISSION_CALIBRATION_CALIBRATION_H

#include "server/mission/mission.h"
#include "server/store/marks.h"

/* The first sets the mark's id, and the second appends stored_marks in time order. */
bool mission_add_mark(mission *self, address who, stored_mark *mark, problem *error);
bool mission_list_marks(mission *self, address who, buffer *found, problem *error);
bool mission_remove_mark(mission *self, address who, int64_t id, problem *error);

enum { MODEL_IN_USE = -1 };

typedef struct {
    int model;  /* A cairn_mobility_model, or MODEL_IN_USE. */
    bool apply; /* Whether the fitted settings go into the rover's description. */
} calibration_request;

/* New JSON: the fitted settings, and how they and the present ones do. */
json_t *mission_calibrate(mission *self, address who, calibration_request request, problem *error);

#endif
