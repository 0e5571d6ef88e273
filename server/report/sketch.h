/* What is kept of a series to draw it: a bounded amount, however long the log. */
#ifndef SERVER_REPORT_SKETCH_H
#define SERVER_REPORT_SKETCH_H

#include "core/base/geometry.h"
#include "server/formats/table_writer.h"

/* Start with only `times`, which rise. */
typedef struct {
    const buffer *times; /* Of cairn_time. */
    buffer places;       /* Of cairn_point: where the rover was at each of those. */
    buffer points;       /* Of cairn_point, evenly thinned. */
    cairn_box bounds;
    double length;
    cairn_point last;
    size_t count, stride;
} track_sketch;

void track_sketch_add(track_sketch *self, cairn_time t, cairn_point point);
void track_sketch_finish(track_sketch *self);
void track_sketch_release(track_sketch *self);

enum { MOBILITY_STATES = 4, MOBILITY_BINS = 440 };

/* Start with only `from` and `to`. */
typedef struct {
    cairn_time from, to, last_t;
    bool started, known;
    /* In the order of the series' columns. The greatest in each bin, so that no stall is lost. */
    double peaks[MOBILITY_STATES][MOBILITY_BINS];
    double seconds[MOBILITY_STATES];
} mobility_sketch;

/* Takes a row of the `mobility` series. */
void mobility_sketch_add(mobility_sketch *self, cairn_time t, const table_cell *cells);

#endif
