/* What a landmark sensor reports: some of what is there, and some of what is not. */
#ifndef SERVER_SIMULATOR_SIGHTINGS_H
#define SERVER_SIMULATOR_SIGHTINGS_H

#include "core/base/random.h"
#include "server/simulator/scenario.h"

typedef struct {
    double range, bearing;
} sighting;

typedef struct {
    size_t count;
    sighting seen[LANDMARK_LIMIT];
} sightings;

/* Fills `out`, in an order that says nothing of which is which. */
void sightings_take(const scenery *around, const landmark_model *model, cairn_pose sensor,
                    cairn_random *noise, sightings *out);

#endif
