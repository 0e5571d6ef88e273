#include "core/route/lesson.h"

#include "core/route/scales.h"

/* Of a keyframe's spacing. Views from nearer together than this repeat each other. */
#define LEAST_STEP 0.1

cairn_lesson cairn_lesson_start(double reach, cairn_odometry_noise noise) {
    return (cairn_lesson){.reach = reach, .noise = noise};
}

void cairn_lesson_release(cairn_lesson *self) {
    cairn_array_release(&self->stops);
    cairn_array_release(&self->sightings);
}

/* Adds them to the last stop. */
static cairn_status add_sightings(cairn_lesson *self, const cairn_view *view) {
    cairn_sighting *added = CAIRN_ARRAY_EXTEND(cairn_sighting, &self->sightings, view->count);
    if (!added)
        return CAIRN_NO_MEMORY;
    for (size_t i = 0; i < view->count; i++)
        added[i] = cairn_sighting_placed(&view->seen[i], self->pending);
    ((cairn_lesson_stop *)self->stops.items)[self->stops.count - 1].sighting_count = view->count;
    return CAIRN_OK;
}

static cairn_status add_stop(cairn_lesson *self, const cairn_view *view) {
    if (self->stops.count == CAIRN_LESSON_STOP_LIMIT)
        return CAIRN_OVER_LIMIT;
    cairn_lesson_stop *stop = CAIRN_ARRAY_EXTEND(cairn_lesson_stop, &self->stops, 1);
    if (!stop)
        return CAIRN_NO_MEMORY;
    *stop = (cairn_lesson_stop){.tau = cairn_seconds(self->last_t - self->first_t),
                                .step = self->pending,
                                .first_sighting = self->sightings.count};
    self->pending = (cairn_pose){0, 0, 0};
    return add_sightings(self, view);
}

cairn_status cairn_lesson_add(cairn_lesson *self, cairn_time t, cairn_pose step,
                              const cairn_view *view) {
    self->last_t = t;
    if (self->stops.count == 0) {
        self->first_t = t;
        return add_stop(self, view);
    }
    self->pending = cairn_pose_compose(self->pending, step);
    const double moved = travel_of(self->pending, self->reach) / keyframe_spacing(self->reach);
    if (moved >= (view->count > 0 ? LEAST_STEP : 1))
        return add_stop(self, view);
    const cairn_lesson_stop *last = (cairn_lesson_stop *)self->stops.items + self->stops.count - 1;
    return last->sighting_count == 0 ? add_sightings(self, view) : CAIRN_OK;
}

double cairn_lesson_length(const cairn_lesson *self) {
    const cairn_lesson_stop *stops = self->stops.items;
    double driven = 0;
    for (size_t i = 0; i < self->stops.count; i++)
        driven += hypot(stops[i].step.x, stops[i].step.y);
    return driven;
}
