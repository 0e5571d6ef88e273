/* Tracks a rover along a taught route, from odometry and anonymous landmarks (Pradalier and
 * Bessière, sections 5 and 6): where on the route it is, how far off, and how sure that is.
 *
 * For each time, in order: call move, then look if a landmark sensor reported. Neither allocates,
 * and their cost does not depend on the route's length. The first sighting starts a search of the
 * whole route, and so do doubt and being carried off. The state is plain data, and is copied by
 * assignment. Give it the same route at every call. */
#ifndef CAIRN_ROUTE_TRACKER_H
#define CAIRN_ROUTE_TRACKER_H

#include "core/route/confidence.h"
#include "core/route/recall.h"
#include "core/route/search.h"

typedef struct {
    cairn_odometry_noise noise;
    cairn_sensor_model sensor_model;
    cairn_confidence_model confidence_model;
} cairn_tracker_config;

typedef struct {
    /* Results. */
    bool
        located; /* It has had a sighting. Until then only `confidence` and `lost` mean anything. */
    bool lost;   /* From when confidence falls below 0.1, until it is back at a half. */
    cairn_place place;
    double confidence;
    cairn_view view; /* The last that had a sighting, and how it fitted. */
    cairn_pose viewed_from;
    cairn_evidence evidence;
    cairn_tau_shape shape; /* What the last search found. */
    float searched_tau[CAIRN_TAU_BINS];
    uint64_t searches;
    cairn_cloud cloud; /* It lags `place` by `unapplied`. */

    /* Working state. */
    cairn_tracker_config config;
    cairn_random dice;
    cairn_recall recall;
    cairn_leg unapplied;
    double since_sighting, since_search; /* Travel. */
    double recent_margin;
    int usual_matches; /* In the last view that was not crowded. */
} cairn_tracker;

void cairn_tracker_start(cairn_tracker *self, cairn_tracker_config config, uint64_t seed);

/* `step` is the dead-reckoned motion since the last call. */
void cairn_tracker_move(cairn_tracker *self, const cairn_route *route, cairn_pose step);

/* For choosing among too many sightings. */
cairn_expectation cairn_tracker_expect(const cairn_tracker *self, const cairn_route *route);

void cairn_tracker_look(cairn_tracker *self, const cairn_route *route, const cairn_view *view);

/* The paper's ξ: the rover's pose in the frame of the taught one. */
cairn_pose cairn_tracker_offset(const cairn_tracker *self, const cairn_route *route);

#endif
