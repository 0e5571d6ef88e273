/* Cuts a rover's odometry and fixes into the marks of a track. Plain data: start from {0}. */
#ifndef SERVER_MISSION_FIELDS_MARKING_H
#define SERVER_MISSION_FIELDS_MARKING_H

#include "core/field/track.h"
#include "server/mission/estimator.h"

/* The pose filter's estimate, or one made from it. */
typedef struct {
    cairn_pose pose;
    double sigma;
} placement;

typedef struct {
    bool has_marked;
    cairn_track_mark next;   /* What has happened since the last mark. */
    placement plain, marked; /* Now, and at that mark. */
    cairn_pose reckoned;
    uint64_t rejected_fixes;
} marking;

/* Call at every instant. False while the rover is not yet placed. */
bool marking_step(marking *self, const step_context *context);

/* Ends a mark at the present instant. */
cairn_track_mark marking_cut(marking *self, const step_context *context);

#endif
