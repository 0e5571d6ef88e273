/* Anonymous landmarks, as a rover sees them. */
#ifndef CAIRN_ROUTE_SIGHTING_H
#define CAIRN_ROUTE_SIGHTING_H

#include <stddef.h>

#include "core/base/geometry.h"

typedef struct {
    cairn_pose mount;
    double beam, min, max;
    double sigma_range, sigma_bearing;
} cairn_landmark_sensor;

/* In the body frame. */
typedef struct {
    float x, y;
    float ray_x, ray_y;  /* The unit vector from the sensor. */
    float along, across; /* Standard deviations, in metres. */
    float range;
    float rank;    /* The highest gives way first. */
    float clutter; /* The density there, a square metre, of a sighting that means nothing. */
} cairn_sighting;

enum { CAIRN_VIEW_LIMIT = 32 };

typedef struct {
    float x, y;
} cairn_landmark;

enum { CAIRN_MOST_EXPECTED = 64 };

/* Where landmarks should be, in the body frame. */
typedef struct {
    size_t count;
    cairn_landmark places[CAIRN_MOST_EXPECTED];
} cairn_expectation;

/* What all of a rover's sensors see at one time. Start from {0}. */
typedef struct {
    size_t count, offered;
    cairn_sighting seen[CAIRN_VIEW_LIMIT];
} cairn_view;

/* Passes over a sighting that is not finite, or is outside the sensor's ranges. Of too many it
 * keeps those that are `expected`, which may be NULL, and then the nearest. */
void cairn_view_add(cairn_view *self, const cairn_landmark_sensor *sensor, double range,
                    double bearing, const cairn_expectation *expected);

/* Whether the sensor would see a point, given in the body frame. */
bool cairn_sensor_covers(const cairn_landmark_sensor *sensor, cairn_point point);

/* The same sighting in the frame in which the body is at `pose`. */
cairn_sighting cairn_sighting_placed(const cairn_sighting *self, cairn_pose pose);

/* The square of how many standard deviations it is from a point in its frame. */
static inline double cairn_sighting_miss(const cairn_sighting *self, cairn_point point) {
    const double dx = point.x - self->x, dy = point.y - self->y;
    return cairn_square((dx * self->ray_x + dy * self->ray_y) / self->along) +
           cairn_square((dy * self->ray_x - dx * self->ray_y) / self->across);
}

#endif
