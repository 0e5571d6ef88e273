#include "tests/core/route/park.h"

const cairn_odometry_noise park_noise = {0.02, 0.01, 0.02, 0.005};
const cairn_landmark_sensor park_eye = {{0.3, 0, 0}, CAIRN_PI, 0.5, PARK_REACH, 0.05, 0.01};

cairn_twist park_weave(size_t step) {
    return (cairn_twist){2, 0, 0.2 * cos(((double)step + 0.5) / 25)};
}

cairn_pose park_pose_after(park_script *script, size_t steps) {
    cairn_pose pose = {0, 0, 0};
    for (size_t step = 0; step < steps; step++)
        pose = cairn_pose_compose(pose, cairn_twist_integrate(script(step), PARK_PERIOD));
    return pose;
}

void park_plant(park *self, uint64_t seed, double from, double to) {
    self->dice = cairn_random_seeded(seed);
    self->landmark_count = (size_t)((to - from) / 2);
    for (size_t i = 0; i < self->landmark_count; i++) {
        const double x = from + 2 * (double)i + cairn_random_uniform(&self->dice, -2, 2);
        const double aside = cairn_random_uniform(&self->dice, 4, 11);
        self->landmarks[i] = (cairn_point){x, 2.5 + (i % 2 ? aside : -aside)};
    }
}

cairn_view park_look(park *self, cairn_pose from) {
    cairn_view view = {0};
    const cairn_pose eye = cairn_pose_compose(from, park_eye.mount);
    for (const cairn_point *mark = self->landmarks; mark < self->landmarks + self->landmark_count;
         mark++) {
        if (fabs(mark->x - from.x) > PARK_REACH ||
            !cairn_sensor_covers(&park_eye, cairn_point_from(from, *mark)))
            continue;
        const double range = cairn_distance(cairn_position(eye), *mark);
        const double bearing = cairn_bearing(cairn_position(eye), *mark) - eye.theta;
        const double heard = cairn_random_normal(&self->dice, range, park_eye.sigma_range);
        cairn_view_add(&view, &park_eye, heard,
                       cairn_random_normal(&self->dice, bearing, park_eye.sigma_bearing),
                       self->expected);
    }
    for (int i = (int)(self->clutter * cairn_random_uniform(&self->dice, 0.5, 1.5) + 0.5); i > 0;
         i--) {
        const double range = cairn_random_uniform(&self->dice, 1, PARK_REACH);
        cairn_view_add(&view, &park_eye, range, cairn_random_uniform(&self->dice, -1.5, 1.5),
                       self->expected);
    }
    return view;
}

cairn_pose park_drive(park *self, cairn_pose *pose, cairn_twist velocity) {
    *pose = cairn_pose_compose(*pose, cairn_twist_integrate(velocity, PARK_PERIOD));
    const double veer = fabs(velocity.v) * cairn_random_normal(&self->dice, 0.003, 0.01);
    const double slip = cairn_random_normal(&self->dice, 1, 0.03);
    return cairn_twist_integrate((cairn_twist){velocity.v * slip, 0, velocity.w * slip + veer},
                                 PARK_PERIOD);
}

cairn_route_outcome park_teach(park *self, park_script *script, size_t steps, cairn_route **route) {
    cairn_lesson lesson = cairn_lesson_start(PARK_REACH, park_noise);
    cairn_pose pose = {0, 0, 0}, reckoned = pose;
    for (size_t step = 0; step <= steps; step++) {
        const cairn_view view = park_look(self, pose);
        cairn_lesson_add(&lesson, cairn_time_from_seconds((double)step * PARK_PERIOD), reckoned,
                         &view);
        reckoned = park_drive(self, &pose, script(step));
    }
    const cairn_route_outcome outcome = cairn_route_learn(&lesson, route);
    cairn_lesson_release(&lesson);
    return outcome;
}
