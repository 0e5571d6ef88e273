#include "tests/core/mobility/trial.h"

/* A rover with wheels at 10 Hz, and fixes but no measured velocity. */
typedef struct {
    trial run;
    cairn_pose pose;
    int fix_every;
    double sigma, wild_share;
    bool has_heading;
} rover;

static const cairn_twist still = {0, 0, 0}, ahead = {0.3, 0, 0}, spin = {0, 0, 0.5};

static rover fixed(int fix_every, double sigma, bool has_heading) {
    return (rover){.run = trial_start(CAIRN_MOBILITY_ROBUST, 10),
                   .fix_every = fix_every,
                   .sigma = sigma,
                   .has_heading = has_heading};
}

static void go(rover *self, double seconds, cairn_twist wheel, cairn_twist actual) {
    trial *run = &self->run;
    for (int i = 0; i < 10 * seconds; i++) {
        const bool entrapped = run->detector.entrapment_alarm, slip = run->detector.slip_alarm;
        run->t += run->period;
        self->pose = cairn_pose_compose(self->pose, cairn_twist_integrate(actual, 0.1));
        const double sigma = uniform(0, 1) < self->wild_share ? 30 : self->sigma;
        const cairn_fix fix = {{self->pose.x + noise(sigma), self->pose.y + noise(sigma),
                                self->pose.theta + noise(self->sigma > 0 ? 0.05 : 0)},
                               self->has_heading,
                               self->sigma,
                               0.05};
        if (run->t / run->period % self->fix_every == 0)
            cairn_mobility_offer_fix(&run->detector, &fix);
        cairn_mobility_update(&run->detector, run->t, &wheel, NULL);
        run->entrapments += run->detector.entrapment_alarm && !entrapped;
        run->slips += run->detector.slip_alarm && !slip;
    }
}

static const struct {
    int fix_every;
    double sigma, caught_within, freed_within;
} sources[] = {{1, 0, 5, 3},    {1, 0.02, 6, 3},    {10, 0.02, 8, 4},
               {2, 0.1, 20, 8}, {100, 0.1, 80, 40}, {10, 3, 600, 240}};

static rover stuck(int source, bool has_heading) {
    rover self = fixed(sources[source].fix_every, sources[source].sigma, has_heading);
    go(&self, 200, ahead, ahead);
    ASSERT(self.run.detector.status == CAIRN_MOVING);
    ASSERT(self.run.detector.reference == CAIRN_REFERENCE_FIXES);
    go(&self, sources[source].caught_within, ahead, still);
    ASSERT(self.run.detector.entrapment_alarm && self.run.detector.wheels_doubted);
    return self;
}

TEST_EACH(a_stall_is_one_alarm_that_holds_until_the_rover_drives, LENGTH(sources)) {
    rover self = stuck(turn, false);
    go(&self, 300, ahead, still);
    go(&self, 3600, still, still);
    ASSERT(self.run.detector.status == CAIRN_ENTRAPPED);
    go(&self, sources[turn].freed_within, ahead, ahead);
    ASSERT(!self.run.detector.entrapment_alarm && self.run.entrapments == 1);
}

TEST_EACH(towing_frees_it, LENGTH(sources)) {
    rover self = stuck(turn, false);
    go(&self, 60, still, still);
    go(&self, sources[turn].freed_within + 1, still, ahead);
    ASSERT(!self.run.detector.entrapment_alarm);
    go(&self, 60, still, still);
    ASSERT(self.run.detector.status == CAIRN_STOPPED);
}

TEST_EACH(a_turn_on_the_spot_is_judged_by_the_heading, 4) {
    rover self = stuck(turn, true);
    go(&self, 5, spin, spin);
    ASSERT(!self.run.detector.entrapment_alarm);
    go(&self, 10, spin, still);
    ASSERT(self.run.detector.entrapment_alarm);
}

TEST_EACH(honest_driving_raises_nothing, 2 * LENGTH(sources)) {
    rover self = fixed(sources[turn / 2].fix_every, sources[turn / 2].sigma, turn % 2);
    self.wild_share = 0.01;
    for (int i = 0; i < 600; i++) {
        const double speed = pick(2) ? uniform(0.02, 0.1) : uniform(-1, 1);
        const cairn_twist wheel = {pick(4) ? speed : 0, 0, pick(2) ? uniform(-0.7, 0.7) : 0};
        go(&self, uniform(1, 60), wheel, (cairn_twist){0.95 * wheel.v, 0, 0.9 * wheel.w});
        self.pose.x += pick(10) ? 0 : noise(2);
    }
    ASSERT_THAT(self.run.entrapments == 0 && self.run.slips == 0, "%d entrapments and %d slips",
                self.run.entrapments, self.run.slips);
}

TEST(jumps_in_the_fixes_do_not_free_a_stuck_rover) {
    rover self = stuck(1, false);
    for (int i = 0; i < 50; i++) {
        self.pose.x += uniform(1, 10);
        go(&self, 5, ahead, still);
    }
    for (int i = 0; i < 50; i++) {
        go(&self, 5, still, still);
        self.wild_share = 1;
        go(&self, 0.1, still, still);
        self.wild_share = 0;
    }
    ASSERT(self.run.detector.entrapment_alarm && self.run.entrapments == 1);
}

TEST(slip_shows_in_the_fixes) {
    rover self = fixed(1, 0.02, false);
    go(&self, 20, ahead, (cairn_twist){0.12, 0, 0});
    ASSERT(self.run.detector.slip_alarm && self.run.entrapments == 0);
}

TEST(fixes_say_nothing_before_a_leg_is_driven_or_once_they_stop) {
    rover self = fixed(10, 3, false);
    go(&self, 30, ahead, ahead);
    ASSERT(self.run.detector.status == CAIRN_MOBILITY_UNKNOWN);
    go(&self, 100, ahead, ahead);
    ASSERT(self.run.detector.status == CAIRN_MOVING);
    trial_drive(&self.run, 6, 0.3, NAN);
    ASSERT(self.run.detector.status == CAIRN_MOBILITY_UNKNOWN);
}
