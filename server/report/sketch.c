#include "server/report/sketch.h"

#include <math.h>

#include "core/mobility/mobility.h"

enum { POINT_LIMIT = 8192 };

/* A row speaks for the time since the one before, unless that is longer than this. */
#define LONGEST_GAP (5 * CAIRN_SECOND)

static void place_before(track_sketch *self, cairn_time t, cairn_point point) {
    for (size_t next = BUFFER_COUNT(cairn_point, &self->places);
         next < BUFFER_COUNT(cairn_time, self->times) &&
         BUFFER_ITEMS(const cairn_time, self->times)[next] < t;
         next++)
        buffer_append(&self->places, &point, sizeof point);
}

static void halve(track_sketch *self) {
    cairn_point *points = BUFFER_ITEMS(cairn_point, &self->points);
    for (size_t i = 0; i < POINT_LIMIT / 2; i++)
        points[i] = points[2 * i];
    self->points.size /= 2;
    self->stride *= 2;
}

void track_sketch_add(track_sketch *self, cairn_time t, cairn_point point) {
    if (!isfinite(point.x + point.y))
        return;
    if (self->count == 0) {
        self->bounds = cairn_box_nowhere();
        self->last = point;
        self->stride = 1;
    }
    place_before(self, t, self->last);
    self->bounds = cairn_box_union(self->bounds, cairn_box_around(point, 0));
    self->length += cairn_distance(self->last, point);
    self->last = point;
    if (self->count++ % self->stride == 0)
        buffer_append(&self->points, &point, sizeof point);
    if (BUFFER_COUNT(cairn_point, &self->points) == POINT_LIMIT)
        halve(self);
}

void track_sketch_finish(track_sketch *self) {
    if (self->count == 0)
        return;
    place_before(self, CAIRN_NEVER, self->last);
    buffer_append(&self->points, &self->last, sizeof self->last);
}

void track_sketch_release(track_sketch *self) {
    buffer_release(&self->places);
    buffer_release(&self->points);
}

static int bin_of(const mobility_sketch *self, cairn_time t) {
    const double share = (double)(t - self->from) / ((double)(self->to - self->from) + 1);
    return (int)cairn_clamp(share * MOBILITY_BINS, 0, MOBILITY_BINS - 1);
}

void mobility_sketch_add(mobility_sketch *self, cairn_time t, const table_cell *cells) {
    const cairn_time since = self->started && t - self->last_t <= LONGEST_GAP ? self->last_t : t;
    self->started = true;
    self->last_t = t;
    if (strcmp(cells[0].text, cairn_mobility_status_name(CAIRN_MOBILITY_UNKNOWN)) == 0)
        return;
    self->known = true;
    for (int state = 0; state < MOBILITY_STATES; state++) {
        if (strcmp(cells[0].text, cairn_mobility_status_name((cairn_mobility_status)state)) == 0)
            self->seconds[state] += (double)(t - since) / CAIRN_SECOND;
        for (int bin = bin_of(self, since); bin <= bin_of(self, t); bin++)
            self->peaks[state][bin] = fmax(self->peaks[state][bin], cells[1 + state].number);
    }
}
