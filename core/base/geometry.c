#include "core/base/geometry.h"

#include <math.h>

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

cairn_pose cairn_twist_integrate(cairn_twist twist, double seconds) {
    /* An arc's chord points along the heading at half time, and is shorter by sinc(half turn). */
    const double half = twist.w * seconds / 2;
    const double c = cos(half), s = sin(half);
    const double chord = fabs(half) < 1e-9 ? seconds : seconds * s / half;
    return (cairn_pose){chord * (c * twist.v - s * twist.vy), chord * (s * twist.v + c * twist.vy),
                        2 * half};
}
