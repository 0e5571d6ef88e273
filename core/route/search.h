/* Finds where along a whole route a view may have been seen (Pradalier and Bessière, section 5).
 * Linear in the route; no allocation. */
#ifndef CAIRN_ROUTE_SEARCH_H
#define CAIRN_ROUTE_SEARCH_H

#include "core/route/cloud.h"

/* The paper's four shapes of P(τ). */
typedef enum {
    CAIRN_TAU_PEAK,      /* One place. */
    CAIRN_TAU_WIDE,      /* One part of the route. */
    CAIRN_TAU_AMBIGUOUS, /* A few places that look alike. */
    CAIRN_TAU_FLAT,      /* Anywhere, or nowhere. */
} cairn_tau_shape;

/* The view is not empty. The particles come in the order of their keyframes. */
void cairn_search(cairn_cloud *found, const cairn_route *route, cairn_sensor_model model,
                  const cairn_view *view, cairn_random *dice);

/* Of particles in that order. */
cairn_tau_shape cairn_search_shape(const cairn_cloud *found, const cairn_route *route);

#endif
