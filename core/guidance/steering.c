#include "core/guidance/steering.h"

#include <math.h>
#include <string.h>

/* Further off course than this, a rover that can turn on the spot does so before it drives: its
 * sensors have not seen where it would swing to. */
#define TURN_FIRST_ABOVE 0.7 /* rad */

enum { RISK_STEPS = 12, ROLLOUT_STEPS = 8, SLOWDOWNS = 3 };

/* How far the rover has come along the first leg, and how far beside it it is. */
static cairn_pose on_first_leg(const cairn_path *path, cairn_pose pose) {
    const cairn_point from = path->at[0].point;
    return cairn_pose_between((cairn_pose){from.x, from.y, cairn_bearing(from, path->at[1].point)},
                              pose);
}

static double leg_length(const cairn_path *path, size_t end) {
    return cairn_distance(path->at[end - 1].point, path->at[end].point);
}

static void drop_passed(cairn_path *path, cairn_pose pose) {
    const double close_enough = 0.05; /* m */
    while (path->count > 2 && on_first_leg(path, pose).x > leg_length(path, 1) - close_enough)
        memmove(path->at, path->at + 1, --path->count * sizeof *path->at);
}

/* The point `distance` along the path from its start, but no further than waypoint `last`. */
static cairn_point point_along(const cairn_path *path, size_t last, double distance) {
    for (size_t end = 1; end <= last; end++) {
        const cairn_point from = path->at[end - 1].point;
        if (distance <= leg_length(path, end))
            return cairn_point_along(from, cairn_bearing(from, path->at[end].point), distance);
        distance -= leg_length(path, end);
    }
    return path->at[last].point;
}

cairn_aim cairn_steering_aim(const cairn_helm *helm, cairn_path *path) {
    drop_passed(path, helm->pose);
    const cairn_pose progress = on_first_leg(path, helm->pose);
    const double driven = cairn_clamp(progress.x, 0, leg_length(path, 1));
    cairn_aim aim = {.reverse = path->at[1].reverse,
                     .to_stop = -driven,
                     .astray = hypot(progress.x - driven, progress.y)};
    size_t last = 0;
    while (last + 1 < path->count && path->at[last + 1].reverse == aim.reverse)
        aim.to_stop += leg_length(path, ++last);

    /* Looking less far ahead where the straight line would cut a corner too closely. */
    const cairn_vehicle *vehicle = helm->vehicle;
    const cairn_point here = cairn_position(helm->pose);
    const double usual = vehicle->min_turn_radius > 0 ? 0.6 * vehicle->min_turn_radius : 1;
    const double ahead = fmax(usual, 2 * vehicle->max_speed * helm->period);
    const double needed =
        fmin(cairn_terrain_clearance(helm->terrain, here), helm->terrain->easy_clearance) -
        helm->terrain->clearance.resolution;
    for (int halvings = 0; halvings <= 2; halvings++) {
        aim.point = point_along(path, last, driven + ldexp(ahead, -halvings));
        if (cairn_terrain_clearance_along(helm->terrain, here, aim.point) >=
            fmax(needed, helm->terrain->least_clearance))
            break;
    }
    return aim;
}

/* Equation 42: the share of the way that is blocked, with the near part counting most. */
static double risk_along(const cairn_helm *helm, double angle, double distance) {
    const cairn_point here = cairn_position(helm->pose);
    const double needed = fmin(helm->vehicle->radius, cairn_terrain_clearance(helm->terrain, here));
    double blocked = 0, all = 0;
    for (int step = 1; step <= RISK_STEPS; step++) {
        const double nearness = RISK_STEPS + 1 - step;
        const cairn_point place = cairn_point_along(here, angle, distance * step / RISK_STEPS);
        blocked += cairn_terrain_clearance(helm->terrain, place) < needed ? nearness : 0;
        all += nearness;
    }
    return blocked / all;
}

void cairn_steering_assess(const cairn_helm *helm, const cairn_aim *aim,
                           cairn_navigation_input *input) {
    const cairn_point here = cairn_position(helm->pose);
    const double bearing = cairn_bearing(here, aim->point);
    input->bearing = cairn_angle_wrap(bearing - helm->pose.theta);
    input->distance = fmin(cairn_distance(here, aim->point), aim->to_stop);
    input->radius = helm->vehicle->radius;
    for (int i = 0; i < CAIRN_DIRECTIONS; i++)
        input->risk[i] = risk_along(helm, bearing + cairn_direction_angle(i), input->distance);
}

static bool is_safe(const cairn_helm *helm, cairn_twist twist) {
    const double now = cairn_terrain_clearance(helm->terrain, cairn_position(helm->pose));
    const double needed = fmin(helm->vehicle->radius, now);
    for (int step = 1; step <= ROLLOUT_STEPS; step++) {
        const cairn_pose ahead =
            cairn_twist_integrate(twist, 2 * helm->period * step / ROLLOUT_STEPS);
        if (cairn_terrain_clearance(helm->terrain,
                                    cairn_position(cairn_pose_compose(helm->pose, ahead))) < needed)
            return false;
    }
    return true;
}

static cairn_twist pivoting(const cairn_helm *helm, double speed, double turn) {
    const double limit = helm->vehicle->max_turn_rate;
    return (cairn_twist){speed * fmax(0, 1 - cairn_square(turn / TURN_FIRST_ABOVE)), 0,
                         cairn_clamp(turn / fmax(1.5 * helm->period, 0.5), -limit, limit)};
}

/* Pure pursuit: the arc through the point that is aimed at. */
static cairn_twist arcing(const cairn_helm *helm, const cairn_aim *aim, double speed, double turn) {
    const cairn_vehicle *vehicle = helm->vehicle;
    const double tightest = 1 / vehicle->min_turn_radius;
    const double distance = fmax(cairn_distance(cairn_position(helm->pose), aim->point),
                                 0.2 * vehicle->min_turn_radius);
    const double curvature = cairn_clamp(2 * sin(turn) / distance, -tightest, tightest);
    speed = fmin(speed, vehicle->max_turn_rate / fmax(fabs(curvature), 1e-9));
    const double v = aim->reverse ? -speed / 2 : speed;
    return (cairn_twist){v, 0, v * curvature};
}

cairn_twist cairn_steering_command(const cairn_helm *helm, const cairn_aim *aim, double turn) {
    const bool pivots = helm->vehicle->min_turn_radius == 0;
    const double fastest = fmin(helm->vehicle->max_speed, aim->to_stop / fmax(helm->period, 0.3));
    for (int halvings = 0; halvings < SLOWDOWNS; halvings++) {
        const double speed = ldexp(fastest, -halvings);
        const cairn_twist twist =
            pivots ? pivoting(helm, speed, turn) : arcing(helm, aim, speed, turn);
        if (is_safe(helm, twist))
            return twist;
    }
    return pivots ? pivoting(helm, 0, turn) : (cairn_twist){0, 0, 0};
}
