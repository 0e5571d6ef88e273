/* A rover's pose from its motion and its fixes, with a gate for wild ones.
 *
 * For each time, in order: call move once, then fix for each fix. O(1), no allocation; the state is
 * plain data and is copied by assignment. */
#ifndef CAIRN_POSE_FILTER_H
#define CAIRN_POSE_FILTER_H

#include <stdbool.h>
#include <stdint.h>

#include "core/pose/belief.h"
#include "core/pose/reckoning.h"

typedef struct {
    cairn_odometry_noise noise;
    double max_speed; /* m/s; how fast doubt grows while no motion is reported. Default 0.5. */
    bool has_start;   /* Without one it starts at the origin, and the first fix places it. */
    cairn_pose start;
} cairn_pose_config;

typedef struct {
    cairn_pose pose;
    bool has_heading;
    double sigma, sigma_theta; /* A `sigma` of 0 is exact, heading too, and passes the gate. */
} cairn_fix;

typedef struct {
    /* Results. */
    cairn_pose_belief belief;
    bool placed; /* By a start or a fix. Until then the pose is relative to where it began. */
    uint64_t rejected_fixes;

    /* Working state. */
    cairn_reckoning reckoning;
    double max_speed;
    double blind_seconds, blind_speed;   /* Since the last fix; and how fast fixes then moved. */
    int position_doubts, heading_doubts; /* Fixes in a row that failed the gate, yet agree. */
    cairn_point last_miss;               /* From the belief to the last of them. */
    double driven_since_miss;
} cairn_pose_filter;

cairn_pose_config cairn_pose_defaults(void);

cairn_pose_filter cairn_pose_filter_start(const cairn_pose_config *config);

void cairn_pose_filter_move(cairn_pose_filter *self, cairn_time t, const cairn_motion *motion);

/* Returns false if the gate rejected the fix. */
bool cairn_pose_filter_fix(cairn_pose_filter *self, const cairn_fix *fix);

#endif
