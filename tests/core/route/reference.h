/* The sensor models, a pose and a sighting at a time: what the vectorised code is held to. */
#ifndef TESTS_CORE_ROUTE_REFERENCE_H
#define TESTS_CORE_ROUTE_REFERENCE_H

#include "core/route/likelihood.h"

void likelihood_plainly(const cairn_route *route, cairn_sensor_model model, const cairn_view *view,
                        cairn_poses poses, float *log_likelihood);

#endif
