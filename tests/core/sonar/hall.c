#include "tests/core/sonar/hall.h"

#include <math.h>

enum { RAYS = 15 };

cairn_sonar_reading reading_from(double x, double y, double theta, double range) {
    return (cairn_sonar_reading){.apex = {x, y},
                                 .theta = (float)cairn_angle_wrap(theta),
                                 .beam = BEAM,
                                 .range = (float)fmin(range, HEARING),
                                 .echo = range < HEARING};
}

static cairn_sonar_reading listen(hall *self, cairn_pose from, bool *dropout) {
    double nearest = INFINITY, heard = INFINITY;
    for (int ray = 0; ray < RAYS; ray++) {
        const double angle = from.theta + BEAM * (ray / (RAYS - 1.0) - 0.5);
        const double c = cos(angle), s = sin(angle);
        const double to_end = ((c > 0 ? self->walls.x_max : self->walls.x_min) - from.x) / c;
        const double to_side = ((s > 0 ? self->walls.y_max : self->walls.y_min) - from.y) / s;
        const double distance = fmin(fabs(to_end), fabs(to_side));
        nearest = fmin(nearest, distance);
        if (fabs(fabs(to_end) < fabs(to_side) ? c : s) >= cos(self->critical_angle))
            heard = fmin(heard, distance);
    }
    if (isinf(heard) && cairn_random_bits(&self->dice) % 2)
        heard = nearest + cairn_random_uniform(&self->dice, 0.5, 3);
    *dropout = fmin(heard, HEARING) > nearest + 0.2;
    return reading_from(from.x, from.y, from.theta, cairn_random_normal(&self->dice, heard, 0.01));
}

void hall_drive(hall *self, cairn_sonar_reading *readings, bool *dropouts, size_t count) {
    const cairn_box walls = self->walls;
    cairn_pose stop = {0};
    for (size_t i = 0; i < count; i++) {
        if (i % RING == 0)
            stop = (cairn_pose){
                walls.x_min + 0.5 + (walls.x_max - walls.x_min - 1) * (double)i / (double)count,
                cairn_random_uniform(&self->dice, walls.y_min + 0.5, walls.y_max - 0.5),
                cairn_random_uniform(&self->dice, -CAIRN_PI, CAIRN_PI)};
        bool dropout;
        readings[i] = listen(self, stop, &dropout);
        readings[i].t = (cairn_time)(i / RING) * CAIRN_SECOND;
        readings[i].sensor = (uint32_t)(i % RING);
        readings[i].radius = 0.2F;
        stop.theta += 2 * CAIRN_PI / RING;
        if (dropouts)
            dropouts[i] = dropout;
    }
}
