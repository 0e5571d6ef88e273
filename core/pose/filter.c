#include "core/pose/filter.h"

#include <math.h>

/* Five standard deviations, squared. An honest fix fails it a few times in a million. */
#define GATE 25.0

/* When this many rejected fixes in a row agree with each other, it is the belief that is wrong. */
enum { DOUBTS_TO_RELOCATE = 5 };

/* Doubt stops growing after this many seconds of a gap: the rover was probably switched off. */
#define LONGEST_BLIND_DRIVE 60.0
#define BLIND_HEADING_VARIANCE 0.1 /* rad^2 per second */

cairn_pose_config cairn_pose_defaults(void) {
    return (cairn_pose_config){
        .noise = {.position = 0.05, .heading = 0.02, .turn = 0.05, .bias = 0.01}, .max_speed = 0.5};
}

cairn_pose_filter cairn_pose_filter_start(const cairn_pose_config *config) {
    const cairn_pose start = config->has_start ? config->start : (cairn_pose){0, 0, 0};
    return (cairn_pose_filter){.belief = cairn_pose_belief_at(start, config->noise),
                               .placed = config->has_start,
                               .reckoning = cairn_reckoning_start(),
                               .max_speed = config->max_speed};
}

static void drift_blind(cairn_pose_filter *self, double seconds) {
    const double speed = fmax(self->max_speed, 2 * self->blind_speed);
    const double driven = fmin(seconds, LONGEST_BLIND_DRIVE);
    cairn_pose_belief_blur(&self->belief, cairn_square(speed) * driven * fmax(driven, 1),
                           BLIND_HEADING_VARIANCE * driven);
    self->blind_seconds += seconds;
}

void cairn_pose_filter_move(cairn_pose_filter *self, cairn_time t, const cairn_motion *motion) {
    const cairn_reckoned reckoned = cairn_reckoning_advance(&self->reckoning, t, motion);
    cairn_pose_belief_move(&self->belief, reckoned.step);
    self->driven_since_miss += fabs(reckoned.step.x) + fabs(reckoned.step.y);
    if (reckoned.blind_seconds > 0)
        drift_blind(self, reckoned.blind_seconds);
}

static cairn_point offset_to(const cairn_pose_filter *self, const cairn_fix *fix) {
    const double *mean = self->belief.kalman.mean;
    return (cairn_point){fix->pose.x - mean[0], fix->pose.y - mean[1]};
}

static double heading_variance(const cairn_fix *fix) {
    return fix->sigma == 0 ? 0 : cairn_square(fix->sigma_theta);
}

/* Starts afresh from the fix. Whatever misled the position has misled the heading too. */
static void relocate(cairn_pose_filter *self, const cairn_fix *fix) {
    cairn_pose_belief_set_position(&self->belief, (cairn_point){fix->pose.x, fix->pose.y},
                                   cairn_square(fix->sigma));
    if (fix->has_heading)
        cairn_pose_belief_set_heading(&self->belief, fix->pose.theta, heading_variance(fix));
    else
        cairn_pose_belief_forget_heading(&self->belief);
    self->placed = true;
}

/* Counts a fix that failed the gate; returns whether enough agree to overrule the belief. */
static bool overrules_belief(cairn_pose_filter *self, const cairn_fix *fix) {
    const cairn_point miss = offset_to(self, fix);
    const double change = hypot(miss.x - self->last_miss.x, miss.y - self->last_miss.y);
    /* With no motion reported, nothing says how far apart honest fixes may lie. */
    const bool agrees = self->blind_seconds > 0 || change < sqrt(2 * GATE) * fix->sigma +
                                                                2 * self->driven_since_miss +
                                                                hypot(miss.x, miss.y) / 2;
    self->position_doubts = agrees ? self->position_doubts + 1 : 1;
    self->last_miss = miss;
    self->driven_since_miss = 0;
    return self->position_doubts >= DOUBTS_TO_RELOCATE;
}

static void weigh_heading(cairn_pose_filter *self, const cairn_fix *fix) {
    const double heading = fix->pose.theta, variance = heading_variance(fix);
    if (cairn_pose_belief_heading_surprise(&self->belief, heading, variance) <= GATE)
        cairn_pose_belief_observe_heading(&self->belief, heading, variance);
    else if (++self->heading_doubts >= DOUBTS_TO_RELOCATE)
        cairn_pose_belief_set_heading(&self->belief, heading, variance);
    else
        return;
    self->heading_doubts = 0;
}

static void weigh(cairn_pose_filter *self, const cairn_fix *fix) {
    const cairn_point position = {fix->pose.x, fix->pose.y};
    if (fix->has_heading)
        weigh_heading(self, fix);
    cairn_pose_belief_observe_position(&self->belief, position, cairn_square(fix->sigma));
    if (fix->sigma == 0)
        cairn_pose_belief_set_position(&self->belief, position, 0);
}

/* A rover known only by its fixes may be faster than its description says. */
static void learn_blind_speed(cairn_pose_filter *self, const cairn_fix *fix, cairn_point offset) {
    if (self->blind_seconds > 0) {
        const double beyond_noise = fmax(0, hypot(offset.x, offset.y) - 2 * fix->sigma);
        self->blind_speed +=
            (beyond_noise / fmax(self->blind_seconds, 0.1) - self->blind_speed) / 4;
    }
    self->blind_seconds = 0;
}

bool cairn_pose_filter_fix(cairn_pose_filter *self, const cairn_fix *fix) {
    const bool exact = fix->sigma == 0;
    const cairn_point offset = self->placed ? offset_to(self, fix) : (cairn_point){0, 0};
    const cairn_point position = {fix->pose.x, fix->pose.y};
    const bool expected =
        self->placed && cairn_pose_belief_position_surprise(&self->belief, position,
                                                            cairn_square(fix->sigma)) <= GATE;
    if (expected && !(exact && fix->has_heading)) {
        weigh(self, fix);
    } else if (!self->placed || exact || overrules_belief(self, fix)) {
        relocate(self, fix);
    } else {
        self->rejected_fixes++;
        return false;
    }
    learn_blind_speed(self, fix, offset);
    cairn_reckoning_note_fix(&self->reckoning);
    self->position_doubts = 0;
    return true;
}
