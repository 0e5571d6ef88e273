/* Turns a lesson into a route: its keyframes, its stretches, and what each stretch should see. */
#include <stdlib.h>

#include "core/route/route.h"
#include "core/route/scales.h"
#include "core/route/smoothing.h"

enum {
    STRETCHES_EACH_WAY = 16, /* From which a stretch takes its landmarks. */
    LEAST_SIGHTINGS = 4,     /* Fewer may be clutter that fell together, or something passing. */
};

typedef struct {
    const cairn_lesson *lesson;
    const cairn_association *found;
    cairn_route *route;
    size_t *first_stops;  /* By stretch, and one more for the end. */
    uint32_t *listed_for; /* By mark: the last stretch that expects it, plus one. */
    cairn_array expected;
} teaching;

double cairn_route_shortest(double reach) {
    return 3 * keyframe_spacing(reach);
}

/* `step` is by odometry, which has less jitter than the fitted poses. */
static void add_keyframe(teaching *self, size_t stop_index, cairn_pose step, double travel) {
    cairn_route *route = self->route;
    const cairn_lesson_stop *stop =
        (const cairn_lesson_stop *)self->lesson->stops.items + stop_index;
    cairn_keyframe *added = &route->keyframes[route->keyframe_count++];
    *added = (cairn_keyframe){.tau = stop->tau, .pose = stop->pose, .travel = travel};
    if (added > route->keyframes) {
        const double seconds = added->tau - added[-1].tau;
        added->speed = added[-1].speed = copysign(hypot(step.x, step.y), step.x) / seconds;
        added->turn_rate = added[-1].turn_rate = step.theta / seconds;
    }
    const cairn_stretch *last =
        route->stretches + route->stretch_count - (route->stretch_count > 0);
    if (route->stretch_count == 0 ||
        travel - route->keyframes[last->first_keyframe].travel >= stretch_length(route->reach)) {
        self->first_stops[route->stretch_count] = stop_index;
        route->stretches[route->stretch_count++].first_keyframe =
            (uint32_t)route->keyframe_count - 1;
    }
    added->stretch = (uint32_t)route->stretch_count - 1;
}

static void lay_keyframes(teaching *self) {
    const cairn_lesson_stop *stops = self->lesson->stops.items;
    const size_t count = self->lesson->stops.count;
    const double reach = self->route->reach;
    cairn_pose step = {0, 0, 0};
    double travel = 0, laid_at = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        step = cairn_pose_compose(step, stops[i].step);
        travel += travel_of(stops[i].step, reach);
        const bool turns_back = i + 1 < count && stops[i].step.x * stops[i + 1].step.x < 0;
        if (travel - laid_at < keyframe_spacing(reach) && i + 1 < count && !turns_back)
            continue;
        add_keyframe(self, i, step, travel);
        step = (cairn_pose){0, 0, 0};
        laid_at = travel;
    }
    self->first_stops[self->route->stretch_count] = count;
}

static bool is_landmark(const cairn_mark *mark) {
    return mark->sightings >= LEAST_SIGHTINGS;
}

static cairn_landmark landmark_of(const cairn_mark *mark) {
    return (cairn_landmark){(float)mark->place.x, (float)mark->place.y};
}

/* Adds to one stretch's landmarks those that were seen from another. There is room for them. */
static void expect_from(teaching *self, uint32_t stretch, size_t seen_from) {
    const cairn_lesson_stop *stops = self->lesson->stops.items;
    const cairn_lesson_stop *last = &stops[self->first_stops[seen_from + 1] - 1];
    const cairn_mark *marks = self->found->marks.items;
    uint32_t *count = &self->route->stretches[stretch].count;
    for (size_t i = stops[self->first_stops[seen_from]].first_sighting;
         i < last->first_sighting + last->sighting_count && *count < CAIRN_MOST_EXPECTED; i++) {
        const uint32_t mark = self->found->mark_of[i];
        if (mark == CAIRN_NO_MARK || !is_landmark(&marks[mark]) || self->listed_for[mark] > stretch)
            continue;
        self->listed_for[mark] = stretch + 1;
        ((cairn_landmark *)self->expected.items)[self->expected.count++] =
            landmark_of(&marks[mark]);
        ++*count;
    }
}

static bool list_expected(teaching *self) {
    for (uint32_t stretch = 0; stretch < self->route->stretch_count; stretch++) {
        if (!cairn_array_reserve(&self->expected, sizeof(cairn_landmark), CAIRN_MOST_EXPECTED))
            return false;
        self->route->stretches[stretch].first = (uint32_t)self->expected.count;
        for (size_t away = 0; away <= STRETCHES_EACH_WAY; away++) {
            if (stretch + away < self->route->stretch_count)
                expect_from(self, stretch, stretch + away);
            if (away > 0 && away <= stretch)
                expect_from(self, stretch, stretch - away);
        }
    }
    return true;
}

static bool lay_out(cairn_route *route, const cairn_lesson *lesson,
                    const cairn_association *found) {
    const size_t stops = lesson->stops.count, marks = found->marks.count;
    teaching self = {lesson,
                     found,
                     route,
                     calloc(stops + 1, sizeof(size_t)),
                     calloc(marks + 1, sizeof(uint32_t)),
                     {0}};
    route->keyframes = calloc(stops + 1, sizeof *route->keyframes);
    route->stretches = calloc(stops + 1, sizeof *route->stretches);
    route->landmarks = calloc(marks + 1, sizeof *route->landmarks);
    bool laid = self.first_stops && self.listed_for && route->keyframes && route->stretches &&
                route->landmarks;
    if (laid) {
        lay_keyframes(&self);
        laid = list_expected(&self);
    }
    for (size_t i = 0; laid && i < marks; i++)
        if (is_landmark((const cairn_mark *)found->marks.items + i))
            route->landmarks[route->landmark_count++] =
                landmark_of((const cairn_mark *)found->marks.items + i);
    route->expected = self.expected.items;
    free(self.first_stops);
    free(self.listed_for);
    return laid;
}

cairn_route_outcome cairn_route_learn(cairn_lesson *lesson, cairn_route **route) {
    *route = NULL;
    const double length = cairn_lesson_length(lesson);
    if (!(length >= cairn_route_shortest(lesson->reach)))
        return CAIRN_ROUTE_NO_MOTION;
    cairn_route *self = calloc(1, sizeof *self);
    if (!self)
        return CAIRN_ROUTE_NO_MEMORY;
    *self = (cairn_route){.reach = lesson->reach,
                          .length = length,
                          .duration = cairn_seconds(lesson->last_t - lesson->first_t)};
    cairn_association found;
    const bool laid = cairn_associate(&found, lesson) == CAIRN_OK &&
                      cairn_smooth_lesson(lesson, &found) == CAIRN_OK &&
                      lay_out(self, lesson, &found);
    cairn_association_release(&found);
    if (laid && self->landmark_count > 0) {
        *route = self;
        return CAIRN_ROUTE_LEARNED;
    }
    cairn_route_destroy(self);
    return laid ? CAIRN_ROUTE_NO_LANDMARKS : CAIRN_ROUTE_NO_MEMORY;
}
