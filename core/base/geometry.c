#include "core/base/geometry.h"

#include <math.h>

double cairn_distance(cairn_point a, cairn_point b) {
    return sqrt(cairn_square(b.x - a.x) + cairn_square(b.y - a.y));
}

double cairn_bearing(cairn_point from, cairn_point to) {
    return atan2(to.y - from.y, to.x - from.x);
}

cairn_point cairn_point_along(cairn_point from, double angle, double distance) {
    return (cairn_point){from.x + distance * cos(angle), from.y + distance * sin(angle)};
}

cairn_box cairn_box_around(cairn_point centre, double margin) {
    return (cairn_box){centre.x - margin, centre.y - margin, centre.x + margin, centre.y + margin};
}

cairn_box cairn_box_union(cairn_box a, cairn_box b) {
    return (cairn_box){fmin(a.x_min, b.x_min), fmin(a.y_min, b.y_min), fmax(a.x_max, b.x_max),
                       fmax(a.y_max, b.y_max)};
}

cairn_box cairn_box_overlap(cairn_box a, cairn_box b) {
    return (cairn_box){fmax(a.x_min, b.x_min), fmax(a.y_min, b.y_min), fmin(a.x_max, b.x_max),
                       fmin(a.y_max, b.y_max)};
}

cairn_box cairn_box_nowhere(void) {
    return (cairn_box){INFINITY, INFINITY, -INFINITY, -INFINITY};
}

bool cairn_box_meets(cairn_box a, cairn_box b) {
    return a.x_min <= b.x_max && b.x_min <= a.x_max && a.y_min <= b.y_max && b.y_min <= a.y_max;
}

bool cairn_box_holds(cairn_box box, cairn_point point) {
    return point.x >= box.x_min && point.x <= box.x_max && point.y >= box.y_min &&
           point.y <= box.y_max;
}

double cairn_angle_wrap(double angle) {
    return fabs(angle) <= CAIRN_PI ? angle : remainder(angle, 2 * CAIRN_PI);
}

cairn_pose cairn_pose_compose(cairn_pose base, cairn_pose step) {
    const double c = cos(base.theta), s = sin(base.theta);
    return (cairn_pose){base.x + c * step.x - s * step.y, base.y + s * step.x + c * step.y,
                        cairn_angle_wrap(base.theta + step.theta)};
}

cairn_pose cairn_pose_between(cairn_pose from, cairn_pose to) {
    const double c = cos(from.theta), s = sin(from.theta);
    const double dx = to.x - from.x, dy = to.y - from.y;
    return (cairn_pose){c * dx + s * dy, c * dy - s * dx, cairn_angle_wrap(to.theta - from.theta)};
}

cairn_pose cairn_pose_inverse(cairn_pose step) {
    return cairn_pose_between(step, (cairn_pose){0, 0, 0});
}

cairn_point cairn_point_in(cairn_pose base, cairn_point point) {
    return cairn_position(cairn_pose_compose(base, (cairn_pose){point.x, point.y, 0}));
}

cairn_point cairn_point_from(cairn_pose base, cairn_point point) {
    return cairn_position(cairn_pose_between(base, (cairn_pose){point.x, point.y, 0}));
}

cairn_pose cairn_twist_integrate(cairn_twist twist, double seconds) {
    /* An arc's chord points along the heading at half time, and is shorter by sinc(half turn). */
    const double half = twist.w * seconds / 2;
    const double c = cos(half), s = sin(half);
    const double chord = fabs(half) < 1e-9 ? seconds : seconds * s / half;
    return (cairn_pose){chord * (c * twist.v - s * twist.vy), chord * (s * twist.v + c * twist.vy),
                        2 * half};
}
