/* Places latitude and longitude in a session's flat frame. */
#ifndef CAIRN_BASE_GEODESY_H
#define CAIRN_BASE_GEODESY_H

#include "core/base/geometry.h"

typedef enum { CAIRN_EARTH, CAIRN_MOON, CAIRN_MARS } cairn_body;

typedef struct {
    cairn_body body; /* WGS 84 for the Earth, spheres for the others. */
    double lat, lon; /* degrees */
} cairn_origin;

/* Metres east and north of `origin`, in the azimuthal equidistant projection centred on it.
 * Exact on the spheres; on the ellipsoid, arcs are measured on the locally best sphere. */
cairn_point cairn_geodesy_project(cairn_origin origin, double lat, double lon);

typedef struct {
    double lat, lon; /* degrees */
} cairn_location;

/* Undoes the projection. The longitude is within 180 degrees of the origin's, so that a track does
 * not jump at the date line. */
cairn_location cairn_geodesy_locate(cairn_origin origin, cairn_point point);

/* At the equator, in metres. */
double cairn_geodesy_radius(cairn_body body);

#endif
