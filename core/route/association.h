/* Works out which of a lesson's sightings are of one landmark, and roughly where everything is. It
 * is EKF-SLAM over the landmarks seen lately, so it is linear in the lesson and closes no long
 * loop. */
#ifndef CAIRN_ROUTE_ASSOCIATION_H
#define CAIRN_ROUTE_ASSOCIATION_H

#include <stdint.h>

#include "core/route/lesson.h"

#define CAIRN_NO_MARK UINT32_MAX

/* Something that was seen, once or more. */
typedef struct {
    cairn_point place;
    uint32_t sightings;
} cairn_mark;

typedef struct {
    cairn_array marks;
    uint32_t *mark_of; /* By sighting. CAIRN_NO_MARK for one that was too doubtful. */
} cairn_association;

/* Sets the stops' poses too. The caller releases it, after a failure too. */
cairn_status cairn_associate(cairn_association *self, cairn_lesson *lesson);
void cairn_association_release(cairn_association *self);

#endif
