/* Rigid motion in the plane. Metres and radians; x forward or east, y left or north. */
#ifndef CAIRN_BASE_GEOMETRY_H
#define CAIRN_BASE_GEOMETRY_H

#define CAIRN_PI 3.14159265358979323846

typedef struct {
    double x, y;
} cairn_point;

typedef struct {
    double x, y, theta;
} cairn_pose;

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

/* The same angle within [-pi, pi]. */
double cairn_angle_wrap(double angle);

/* Where `step`, given in the frame of `base`, leads. */
cairn_pose cairn_pose_compose(cairn_pose base, cairn_pose step);

/* `to` in the frame of `from`: the step that cairn_pose_compose takes from one to the other. */
cairn_pose cairn_pose_between(cairn_pose from, cairn_pose to);

/* The arc driven by holding `twist` for `seconds`, in the frame of its start. Exact. */
cairn_pose cairn_twist_integrate(cairn_twist twist, double seconds);

#endif
