#include "server/mission/routes/learning.h"

#include "server/base/json.h"
#include "server/mission/routes/sightings.h"

#define NO_MOTION "the stretch has no motion: "
#define NO_LANDMARKS "the stretch has no landmarks: "

typedef struct {
    rover_description teacher;
    cairn_mobility mobility;
    cairn_reckoning reckoning;
    cairn_lesson lesson;
    instant now;

    /* For saying what is amiss. */
    unsigned members;
    bool viewed;
    char undescribed[NAME_SIZE]; /* A sensor whose landmarks were passed over. */
} replay;

static cairn_pose reckon(replay *self) {
    const instant *now = &self->now;
    reported_motion reported;
    cairn_motion motion = instant_motion(now, &reported);
    cairn_mobility_update(&self->mobility, now->t, motion.wheel, motion.measured);
    motion.wheels_doubted = self->mobility.wheels_doubted;
    return cairn_reckoning_advance(&self->reckoning, now->t, &motion).step;
}

/* For an instant in which no described sensor reported. A lesson's only entries are landmarks. */
static void note_undescribed(replay *self) {
    const record *source = instant_find(&self->now, MEMBER_LANDMARKS);
    if (source && !*self->undescribed)
        memcpy(self->undescribed, record_entry_at(source, 0)->name, NAME_SIZE);
}

static bool replay_instant(replay *self, problem *error) {
    cairn_view view;
    self->members |= self->now.members;
    if (view_of(&self->now, &self->teacher, NULL, &view))
        self->viewed = true;
    else
        note_undescribed(self);
    /* Without a sensor there is no scale to learn at, and only the refusal is left to word. */
    if (self->lesson.reach == 0)
        return true;
    const cairn_status status = cairn_lesson_add(&self->lesson, self->now.t, reckon(self), &view);
    if (status == CAIRN_OVER_LIMIT)
        return problem_set(error, PROBLEM_INVALID,
                           "a route is learned from at most %d places, and the stretch passes that "
                           "at t = %.6f; teach it in parts, with \"from\" and \"to\"",
                           CAIRN_LESSON_STOP_LIMIT, cairn_seconds(self->now.t));
    return status == CAIRN_OK || problem_out_of_memory(error);
}

static bool check_sent(const replay *self, problem *error) {
    if (!(self->members & MOTION_MEMBERS))
        return problem_set(error, PROBLEM_INVALID,
                           NO_MOTION "no \"odometry\" or \"wheel\" was sent");
    if (!(self->members & MEMBER_BIT(MEMBER_LANDMARKS)))
        return problem_set(error, PROBLEM_INVALID, NO_LANDMARKS "none was sent");
    return self->viewed ||
           problem_set(error, PROBLEM_INVALID,
                       NO_LANDMARKS "the sensor \"%s\" is not described as of kind \"landmarks\"",
                       self->undescribed);
}

static cairn_route *conclude(cairn_lesson *lesson, problem *error) {
    cairn_route *learned;
    const cairn_route_outcome outcome = cairn_route_learn(lesson, &learned);
    if (outcome == CAIRN_ROUTE_NO_MOTION)
        problem_set(error, PROBLEM_INVALID,
                    NO_MOTION "the rover drove %.3g m, and a route needs at least %.3g m",
                    cairn_lesson_length(lesson), cairn_route_shortest(lesson->reach));
    else if (outcome == CAIRN_ROUTE_NO_LANDMARKS)
        problem_set(error, PROBLEM_INVALID, NO_LANDMARKS "%s",
                    lesson->sightings.count > 0
                        ? "none was seen again, from at least four places"
                        : "none was seen between the sensor's \"min\" and \"max\"");
    else if (outcome == CAIRN_ROUTE_NO_MEMORY)
        problem_out_of_memory(error);
    return learned;
}

static bool read_teacher(span description, rover_description *teacher, problem *error) {
    json_t *given = json_read_object(description, error);
    const bool read = given && rover_description_read(given, teacher, error);
    json_decref(given);
    return read;
}

cairn_route *lesson_learn(const stored_lesson *lesson, problem *error) {
    replay self = {.reckoning = cairn_reckoning_start()};
    if (!read_teacher(buffer_span(&lesson->description), &self.teacher, error))
        return NULL;
    self.mobility = cairn_mobility_start(&self.teacher.mobility);
    self.lesson = cairn_lesson_start(landmark_reach(&self.teacher), self.teacher.pose.noise);
    bool replayed = true;
    for (span rest = buffer_span(&lesson->frames); replayed && rest.length > 0;)
        replayed = instant_take(&self.now, &rest, error) && replay_instant(&self, error);
    cairn_route *learned =
        replayed && check_sent(&self, error) ? conclude(&self.lesson, error) : NULL;
    cairn_lesson_release(&self.lesson);
    instant_release(&self.now);
    return learned;
}
