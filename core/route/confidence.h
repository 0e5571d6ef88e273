/* How far a route tracker trusts itself (Pradalier and Bessière, section 6). */
#ifndef CAIRN_ROUTE_CONFIDENCE_H
#define CAIRN_ROUTE_CONFIDENCE_H

#include "core/route/route.h"

typedef enum {
    /* The log-odds move with the distance driven, by how far the share of lasting sightings that
     * were predicted is above or below a bar that is set from what chance would give. */
    CAIRN_CONFIDENCE_DISTANCE,
    CAIRN_CONFIDENCE_INNOVATION, /* Equations 7 and 8. */
    CAIRN_CONFIDENCE_COMPARISON, /* Equations 5 and 6, which move while the rover stands still. */
} cairn_confidence_model;

/* How a view fits some landmarks. */
typedef struct {
    uint32_t matches; /* A bit for each sighting that is within three standard deviations of one. */
    double matched;   /* Their share. */
    double chance;    /* The share that meaningless sightings would have. */
    double q;         /* The likelihood over that of such sightings: the geometric mean for one. */
} cairn_fit;

/* The view is not empty, and is seen from `pose` in the landmarks' frame. */
cairn_fit cairn_fit_of(const cairn_view *view, cairn_pose pose, const cairn_landmark *landmarks,
                       size_t count);

/* How far the fit is above what would leave it in doubt: from -1 to 1. */
double cairn_fit_margin(cairn_fit fit);

typedef struct {
    cairn_fit route; /* Its `q` is the paper's Q2. */
    double q1;       /* The same for the view before. */
    double nearness; /* 1 in the middle half of the route's corridor, and 0 at its edge. */
    double views;    /* The travel since that one, in view lengths. */
} cairn_evidence;

double cairn_confidence_update(cairn_confidence_model model, double confidence,
                               cairn_evidence evidence);

/* After travelling so many view lengths with nothing seen. */
double cairn_confidence_fade(double confidence, double views);

#endif
