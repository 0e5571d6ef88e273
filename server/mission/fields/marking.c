#include "server/mission/fields/marking.h"

#include "server/mission/estimators/pose.h"

/* Variances that keep the solve well conditioned, however good the odometry is said to be. */
#define LEAST_POSITION_DOUBT 1e-7
#define LEAST_SKEW_DOUBT 1e-9

static double weight_of(double variance) {
    return 1 / fmax(variance, 1 / CAIRN_EXACT_WEIGHT);
}

static double skew_of(const marking *self) {
    return cairn_angle_wrap(self->plain.pose.theta - self->reckoned.theta);
}

/* Earlier fixes are carried along, so that a mark has all since the last. */
static void move(marking *self, cairn_pose reckoned, const step_context *context) {
    const cairn_pose_config *config = &context->settings->rover.pose;
    const cairn_point step = {reckoned.x - self->reckoned.x, reckoned.y - self->reckoned.y};
    const double length = hypot(step.x, step.y),
                 turn = fabs(cairn_angle_wrap(reckoned.theta - self->reckoned.theta));
    double position = cairn_square(config->noise.position) * length;
    double skew =
        cairn_square(config->noise.heading) * length + cairn_square(config->noise.turn) * turn;
    if (!context->settings->sends_motion) {
        position = cairn_square(config->max_speed *
                                fmin(cairn_seconds(context->now->t - self->next.t), 60));
        skew = 1;
    }
    cairn_track_mark *next = &self->next;
    next->step = (cairn_point){next->step.x + step.x, next->step.y + step.y};
    next->length += length;
    next->position_doubt += position;
    next->skew_doubt += skew;
    next->fix = cairn_point_in((cairn_pose){next->fix.x, next->fix.y, skew_of(self)}, step);
    next->fix_weight /= 1 + next->fix_weight * position;
    next->skew_weight /= 1 + next->skew_weight * skew;
}

static void take_fix(void *context, const cairn_fix *fix) {
    marking *self = context;
    cairn_track_mark *next = &self->next;
    const double weight = weight_of(cairn_square(fix->sigma));
    const double share = fix->sigma == 0 ? 1 : weight / (weight + next->fix_weight);
    next->fix.x += share * (fix->pose.x - next->fix.x);
    next->fix.y += share * (fix->pose.y - next->fix.y);
    next->fix_weight = fmin(next->fix_weight + weight, CAIRN_EXACT_WEIGHT);
    if (!fix->has_heading)
        return;
    const double turn_weight = weight_of(fix->sigma == 0 ? 0 : cairn_square(fix->sigma_theta));
    next->fixed_skew += turn_weight / (turn_weight + next->skew_weight) *
                        cairn_angle_wrap(fix->pose.theta - self->reckoned.theta - next->fixed_skew);
    next->skew_weight = fmin(next->skew_weight + turn_weight, CAIRN_EXACT_WEIGHT);
}

bool marking_step(marking *self, const step_context *context) {
    const cairn_pose_filter *filter = context->states[ESTIMATOR_POSE];
    const bool placed = pose_for_mapping(context, &self->plain.pose);
    self->plain.sigma = cairn_pose_belief_sigma(&filter->belief);
    if (self->has_marked)
        move(self, filter->reckoning.reported, context);
    self->reckoned = filter->reckoning.reported;
    self->next.t = context->now->t;
    if (self->has_marked && filter->rejected_fixes == self->rejected_fixes)
        pose_visit_fixes(context, take_fix, self);
    self->rejected_fixes = filter->rejected_fixes;
    return placed;
}

/* After a gap or a relocation the fixes have moved the rover by more than its odometry can answer
 * for. */
static void allow_for_jumps(const marking *self, cairn_track_mark *mark) {
    const cairn_pose from = self->marked.pose, to = self->plain.pose;
    const double miss =
        cairn_distance(cairn_point_in((cairn_pose){from.x, from.y, skew_of(self)}, mark->step),
                       cairn_position(to));
    const double expected =
        mark->position_doubt + cairn_square(self->marked.sigma) + cairn_square(self->plain.sigma);
    if (mark->fix_weight > 0 && miss * miss > 25 * expected) {
        mark->position_doubt += miss * miss;
        mark->skew_doubt += 0.1;
    }
}

cairn_track_mark marking_cut(marking *self, const step_context *context) {
    cairn_track_mark mark = self->next;
    mark.heading = self->reckoned.theta;
    if (self->has_marked) {
        mark.position_doubt += LEAST_POSITION_DOUBT;
        mark.skew_doubt += LEAST_SKEW_DOUBT;
        allow_for_jumps(self, &mark);
        if (!context->settings->sends_motion)
            mark.length =
                cairn_distance(cairn_position(self->marked.pose), cairn_position(self->plain.pose));
    } else {
        const cairn_pose_filter *filter = context->states[ESTIMATOR_POSE];
        mark.fix = cairn_position(self->plain.pose);
        mark.fix_weight = weight_of(cairn_square(self->plain.sigma));
        mark.fixed_skew = skew_of(self);
        mark.skew_weight =
            weight_of(cairn_square(cairn_pose_belief_heading_sigma(&filter->belief)));
    }
    self->has_marked = true;
    self->marked = self->plain;
    self->next = (cairn_track_mark){.t = mark.t};
    return mark;
}
