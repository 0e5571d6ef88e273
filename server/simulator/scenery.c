#include "server/simulator/scenery.h"

#include <math.h>

bool scenery_add(scenery *self, const scenery *more) {
    if (self->wall_count + more->wall_count > OUTLINE_LIMIT ||
        self->landmark_count + more->landmark_count > LANDMARK_LIMIT)
        return false;
    for (size_t i = 0; i < more->wall_count; i++)
        self->walls[self->wall_count++] = more->walls[i];
    for (size_t i = 0; i < more->landmark_count; i++)
        self->landmarks[self->landmark_count++] = more->landmarks[i];
    return true;
}

static double distance_to_segment(cairn_pose from, cairn_point ahead, cairn_point a,
                                  cairn_point b) {
    const cairn_point edge = {b.x - a.x, b.y - a.y}, offset = {a.x - from.x, a.y - from.y};
    const double slant = ahead.x * edge.y - ahead.y * edge.x;
    if (slant == 0)
        return INFINITY;
    const double along = (offset.x * edge.y - offset.y * edge.x) / slant;
    const double across = (offset.x * ahead.y - offset.y * ahead.x) / slant;
    return along > 0 && across >= 0 && across <= 1 ? along : INFINITY;
}

wall_hit scenery_cast(const scenery *self, cairn_pose from) {
    const cairn_point ahead = {cos(from.theta), sin(from.theta)};
    double nearest = INFINITY;
    const cairn_point *ends = NULL;
    for (const polyline *wall = self->walls; wall < self->walls + self->wall_count; wall++)
        for (size_t i = 1; i < wall->count; i++) {
            const double distance =
                distance_to_segment(from, ahead, wall->corners[i - 1], wall->corners[i]);
            if (distance < nearest) {
                nearest = distance;
                ends = &wall->corners[i - 1];
            }
        }
    return (wall_hit){nearest, ends ? cairn_bearing(ends[0], ends[1]) : 0};
}
