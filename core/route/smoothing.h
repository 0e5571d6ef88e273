/* Fits a lesson's poses and marks to all its sightings and odometry, later ones too, by solving for
 * each in turn. Each round is linear in the lesson. It settles nearby things quickly and the slow
 * bends of the whole route hardly at all, which is what tracking needs. */
#ifndef CAIRN_ROUTE_SMOOTHING_H
#define CAIRN_ROUTE_SMOOTHING_H

#include "core/route/association.h"

/* The first stop stays where it is. Marks that were seen once are left alone. */
cairn_status cairn_smooth_lesson(cairn_lesson *lesson, cairn_association *found);

#endif
