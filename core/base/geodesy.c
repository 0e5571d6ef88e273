#include "core/base/geodesy.h"

#include <math.h>

#define RADIANS_PER_DEGREE (CAIRN_PI / 180)

typedef struct {
    double radius, eccentricity_squared;
} ellipsoid;

static const ellipsoid shapes[] = {
    [CAIRN_EARTH] = {6378137, 6.69437999014e-3},
    [CAIRN_MOON] = {1737400, 0},
    [CAIRN_MARS] = {3396190, 0},
};

/* A surface point in the plane of its meridian: from the axis in x, from the equator in y. */
static cairn_point in_meridian(ellipsoid shape, double lat) {
    const double normal =
        shape.radius / sqrt(1 - shape.eccentricity_squared * cairn_square(sin(lat)));
    return (cairn_point){normal * cos(lat), normal * (1 - shape.eccentricity_squared) * sin(lat)};
}

static double mean_curvature_radius(ellipsoid shape, double lat) {
    return shape.radius * sqrt(1 - shape.eccentricity_squared) /
           (1 - shape.eccentricity_squared * cairn_square(sin(lat)));
}

cairn_point cairn_geodesy_project(cairn_origin origin, double lat, double lon) {
    const ellipsoid shape = shapes[origin.body];
    const double origin_lat = origin.lat * RADIANS_PER_DEGREE;
    const double turn = (lon - origin.lon) * RADIANS_PER_DEGREE;
    const cairn_point from = in_meridian(shape, origin_lat);
    const cairn_point to = in_meridian(shape, lat * RADIANS_PER_DEGREE);

    const double outward = to.x * cos(turn) - from.x, polar = to.y - from.y;
    const double east = to.x * sin(turn);
    const double north = polar * cos(origin_lat) - outward * sin(origin_lat);

    const double radius = mean_curvature_radius(shape, origin_lat);
    const double chord = hypot(hypot(outward, polar), east);
    const double arc = 2 * radius * asin(fmin(1, chord / (2 * radius)));
    const double bearing = atan2(north, east);
    return (cairn_point){arc * cos(bearing), arc * sin(bearing)};
}

double cairn_geodesy_radius(cairn_body body) {
    return shapes[body].radius;
}

static cairn_location locate_on_sphere(cairn_origin origin, double radius, cairn_point point) {
    const double lat = origin.lat * RADIANS_PER_DEGREE;
    const double angle = hypot(point.x, point.y) / radius, bearing = atan2(point.y, point.x);
    const double east = sin(angle) * cos(bearing), north = sin(angle) * sin(bearing);
    const double outward = cos(angle) * cos(lat) - north * sin(lat);
    const double polar = cos(angle) * sin(lat) + north * cos(lat);
    return (cairn_location){atan2(polar, hypot(outward, east)) / RADIANS_PER_DEGREE,
                            origin.lon + atan2(east, outward) / RADIANS_PER_DEGREE};
}

/* A sphere is within a hundredth of the ellipsoid, so each correction gains two digits. */
cairn_location cairn_geodesy_locate(cairn_origin origin, cairn_point point) {
    const ellipsoid shape = shapes[origin.body];
    const double radius = mean_curvature_radius(shape, origin.lat * RADIANS_PER_DEGREE);
    cairn_point aim = point;
    cairn_location place = locate_on_sphere(origin, radius, aim);
    for (int round = 0; round < 10 && shape.eccentricity_squared > 0; round++) {
        const cairn_point hit = cairn_geodesy_project(origin, place.lat, place.lon);
        if (cairn_distance(hit, point) < 1e-6)
            break;
        aim = (cairn_point){aim.x + point.x - hit.x, aim.y + point.y - hit.y};
        place = locate_on_sphere(origin, radius, aim);
    }
    return place;
}
