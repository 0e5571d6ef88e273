/* Paths for a rover that cannot turn on the spot: a search over short arcs that it can drive,
 * forwards and in reverse (hybrid A*), led by the cost of the way that ignores the limit. */
#ifndef CAIRN_GUIDANCE_ARCS_H
#define CAIRN_GUIDANCE_ARCS_H

#include "core/guidance/flood.h"

/* The path ends within `tolerance` of `end`. It is left empty if none was found. */
cairn_status cairn_arcs_plan(const cairn_terrain *terrain, double min_turn_radius, cairn_pose start,
                             cairn_point end, double tolerance, cairn_path *path);

#endif
