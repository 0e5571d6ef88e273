#include "core/pose/reckoning.h"

#include <math.h>

/* A velocity sample says nothing about an interval longer than this. */
#define LONGEST_INTERVAL (5 * CAIRN_SECOND)
#define LONGEST_COAST CAIRN_SECOND

/* Odometry that leaps this far (m) and this fast (m/s) has been reset, not driven. */
#define RESET_DISTANCE 5.0
#define RESET_SPEED 100.0
/* A restart puts odometry within this many metres and radians of zero. */
#define RESTART_TOLERANCE 0.01
#define RESTART_DISTANCE 0.5

/* Seconds over which the wheels' overrun is remembered, to be taken back once slip is noticed. */
#define OVERRUN_MEMORY 1.0

cairn_reckoning cairn_reckoning_start(void) {
    return (cairn_reckoning){.t = CAIRN_DAWN,
                             .confirmed_t = CAIRN_DAWN,
                             .wheel_t = CAIRN_DAWN,
                             .measured_t = CAIRN_DAWN,
                             .odometry_t = CAIRN_DAWN};
}

static bool is_recent(cairn_time then, cairn_time now) {
    return now - then <= LONGEST_INTERVAL;
}

static void follow_velocity(cairn_reckoning *self, cairn_time t, cairn_twist velocity,
                            cairn_time previous_sample) {
    const bool continues = is_recent(previous_sample, t);
    if (continues) {
        const cairn_time uncounted = t - cairn_time_later(previous_sample, self->confirmed_t);
        self->confirmed = cairn_pose_compose(
            self->confirmed, cairn_twist_integrate(velocity, cairn_seconds(uncounted)));
    }
    self->velocity = velocity;
    self->interval = continues ? t - previous_sample : 0;
    self->confirmed_t = t;
}

/* A return to zero needs less to count as a reset: only to outrun all that the rover has shown. */
static bool is_reset(const cairn_reckoning *self, cairn_pose odometry, double seconds) {
    const double distance = hypot(odometry.x - self->odometry.x, odometry.y - self->odometry.y);
    const bool at_zero = hypot(odometry.x, odometry.y) < RESTART_TOLERANCE &&
                         fabs(odometry.theta) < RESTART_TOLERANCE;
    if (at_zero && self->top_speed > 0 &&
        distance > fmax(RESTART_DISTANCE, 2 * self->top_speed * seconds))
        return true;
    return distance > fmax(RESET_DISTANCE, RESET_SPEED * seconds);
}

/* Replaces whatever was reckoned since the last odometry sample. False if it cannot be used. */
static bool follow_odometry(cairn_reckoning *self, cairn_time t, cairn_pose odometry) {
    if (!self->odometry_anchored)
        return false;
    const cairn_pose step = cairn_pose_between(self->odometry, odometry);
    const double seconds = cairn_seconds(t - self->odometry_t);
    if (is_reset(self, odometry, seconds))
        return false;
    self->confirmed = cairn_pose_compose(self->odometry_anchor, step);
    self->confirmed_t = t;
    self->interval = is_recent(self->odometry_t, t) ? t - self->odometry_t : 0;
    if (seconds > 0)
        self->velocity = (cairn_twist){step.x / seconds, step.y / seconds, step.theta / seconds};
    self->top_speed = fmax(self->top_speed, hypot(self->velocity.v, self->velocity.vy));
    return true;
}

static void track_overrun(cairn_reckoning *self, cairn_time t, cairn_twist measured) {
    const double seconds = is_recent(self->measured_t, t) ? cairn_seconds(t - self->measured_t) : 0;
    const double kept = seconds > 0 ? exp(-seconds / OVERRUN_MEMORY) : 0;
    self->overrun.x = kept * self->overrun.x + seconds * (self->velocity.v - measured.v);
    self->overrun.y = kept * self->overrun.y + seconds * (self->velocity.vy - measured.vy);
    self->overrun.theta = kept * self->overrun.theta + seconds * (self->velocity.w - measured.w);
}

static void follow_through_slip(cairn_reckoning *self, cairn_time t, const cairn_twist *measured) {
    const cairn_pose back = {-self->overrun.x, -self->overrun.y, -self->overrun.theta};
    self->confirmed = cairn_pose_compose(self->confirmed, back);
    self->overrun = (cairn_pose){0, 0, 0};
    self->odometry_anchored = false;
    if (measured)
        follow_velocity(self, t, *measured, self->measured_t);
}

/* Returns whether odometry accounted for all the time since its last sample. */
static bool follow_wheels(cairn_reckoning *self, cairn_time t, const cairn_motion *motion) {
    const bool by_odometry = motion->odometry && follow_odometry(self, t, *motion->odometry);
    if (!by_odometry && motion->wheel)
        follow_velocity(self, t, *motion->wheel, self->wheel_t);
    if (!motion->measured)
        return by_odometry;
    const bool has_wheels = motion->odometry || motion->wheel || is_recent(self->wheel_t, t) ||
                            is_recent(self->odometry_t, t);
    if (has_wheels)
        track_overrun(self, t, *motion->measured);
    else
        follow_velocity(self, t, *motion->measured, self->measured_t);
    return by_odometry;
}

static void remember_samples(cairn_reckoning *self, cairn_time t, const cairn_motion *motion) {
    if (motion->wheel)
        self->wheel_t = t;
    if (motion->measured)
        self->measured_t = t;
    if (motion->odometry) {
        self->odometry = *motion->odometry;
        self->odometry_anchor = self->reported;
        self->odometry_anchored = true;
        self->odometry_t = t;
    }
    self->t = t;
}

static cairn_pose coasted(const cairn_reckoning *self, cairn_time t) {
    const cairn_time limit = cairn_time_earlier(self->interval, LONGEST_COAST);
    const cairn_time coast = cairn_time_earlier(t - self->confirmed_t, limit);
    if (coast == 0)
        return self->confirmed;
    return cairn_pose_compose(self->confirmed,
                              cairn_twist_integrate(self->velocity, cairn_seconds(coast)));
}

cairn_reckoned cairn_reckoning_advance(cairn_reckoning *self, cairn_time t,
                                       const cairn_motion *motion) {
    const cairn_time last_heard = cairn_time_later(self->confirmed_t, self->odometry_t);
    bool blind = self->t != CAIRN_DAWN && !is_recent(last_heard, t);
    if (motion->wheels_doubted)
        follow_through_slip(self, t, motion->measured);
    else if (follow_wheels(self, t, motion))
        blind = false;

    const cairn_pose now = coasted(self, t);
    const cairn_reckoned result = {cairn_pose_between(self->reported, now),
                                   blind ? cairn_seconds(t - self->t) : 0};
    self->reported = now;
    remember_samples(self, t, motion);
    return result;
}

void cairn_reckoning_note_fix(cairn_reckoning *self) {
    self->overrun = (cairn_pose){0, 0, 0};
}
