/* Rigid motion in the plane. Metres and radians; x forward or east, y left or north. */
#ifndef CAIRN_BASE_GEOMETRY_H
#define CAIRN_BASE_GEOMETRY_H

#include <stdbool.h>

#define CAIRN_PI 3.14159265358979323846

typedef struct {
    double x, y;
} cairn_point;

typedef struct {
    double x, y, theta;
} cairn_pose;

typedef struct {
    double x_min, y_min, x_max, y_max;
} cairn_box;

/* Velocity in the body frame: forward, leftward and anticlockwise. */
typedef struct {
    double v, vy, w;
} cairn_twist;

static inline double cairn_square(double value) {
    return value * value;
}

static inline double cairn_clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

static inline cairn_point cairn_position(cairn_pose pose) {
    return (cairn_point){pose.x, pose.y};
}

double cairn_distance(cairn_point a, cairn_point b);
double cairn_bearing(cairn_point from, cairn_point to);

/* The point `distance` from `from`, in the direction `angle`. */
cairn_point cairn_point_along(cairn_point from, double angle, double distance);

/* Reaches `margin` from `centre` on every side. */
cairn_box cairn_box_around(cairn_point centre, double margin);
cairn_box cairn_box_union(cairn_box a, cairn_box b);

/* It meets no box, and adds nothing to a union. */
cairn_box cairn_box_nowhere(void);

/* Inside out, and so holding nothing, if they do not meet. */
cairn_box cairn_box_overlap(cairn_box a, cairn_box b);

/* Edges included. */
bool cairn_box_holds(cairn_box box, cairn_point point);
bool cairn_box_meets(cairn_box a, cairn_box b);

/* The same angle within [-pi, pi]. */
double cairn_angle_wrap(double angle);

/* Where `step`, given in the frame of `base`, leads. */
cairn_pose cairn_pose_compose(cairn_pose base, cairn_pose step);

/* `to` in the frame of `from`: the step that cairn_pose_compose takes from one to the other. */
cairn_pose cairn_pose_between(cairn_pose from, cairn_pose to);

/* The step that undoes `step`. */
cairn_pose cairn_pose_inverse(cairn_pose step);

/* Compose and between, for a point: one given in the frame of `base`, and one as `base` sees it. */
cairn_point cairn_point_in(cairn_pose base, cairn_point point);
cairn_point cairn_point_from(cairn_pose base, cairn_point point);

/* The arc driven by holding `twist` for `seconds`, in the frame of its start. Exact. */
cairn_pose cairn_twist_integrate(cairn_twist twist, double seconds);

#endif
