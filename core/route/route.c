#include "core/route/route.h"

#include <stdlib.h>

#include "core/route/scales.h"

void cairn_route_destroy(cairn_route *self) {
    if (!self)
        return;
    free(self->keyframes);
    free(self->stretches);
    free(self->landmarks);
    free(self->expected);
    free(self);
}

static inline double squared_gap(const cairn_route *self, cairn_pose pose, size_t keyframe) {
    const cairn_pose taught = self->keyframes[keyframe].pose;
    const double turn = fabs(pose.theta - taught.theta);
    return cairn_square(pose.x - taught.x) + cairn_square(pose.y - taught.y) +
           cairn_square(turn_length(self->reach) * (turn < CAIRN_PI ? turn : 2 * CAIRN_PI - turn));
}

size_t cairn_route_nearest(const cairn_route *self, cairn_pose pose, size_t start) {
    double least = squared_gap(self, pose, start);
    size_t at = start;
    for (double gap;
         at + 1 < self->keyframe_count && (gap = squared_gap(self, pose, at + 1)) < least; at++)
        least = gap;
    for (double gap; at <= start && at > 0 && (gap = squared_gap(self, pose, at - 1)) < least; at--)
        least = gap;
    return at;
}

/* Starting beyond where the odometer points lets it step over a turn on the spot that the rover has
 * cut, and over the point where the route goes into reverse. */
size_t cairn_route_advance(const cairn_route *self, cairn_pose pose, size_t last, double travel) {
    const double goal = self->keyframes[last].travel + travel;
    size_t ahead = last;
    while (ahead + 1 < self->keyframe_count && self->keyframes[ahead].travel < goal)
        ahead++;
    return cairn_route_nearest(self, pose, ahead);
}
