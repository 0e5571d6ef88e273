/* Shows a repeating rover's route, and the tracker's insides in that route's frame. */
#include <stdlib.h>

#include "server/base/json.h"
#include "server/mission/estimators/tracking.h"
#include "server/mission/registry.h"
#include "server/mission/routes/sightings.h"

enum { SHOWN_PARTICLES = 256 };

typedef struct {
    rover_description rover;
    estimates *shown; /* NULL until the lane has taken the task up. */
    double period;
    buffer hazards;
    taught_route *route;
} repeat_view;

/* Gives the version of the route that the rover was repeating then, or 0. */
static bool look_back(repeat_view *self, mission *station, address who, cairn_time at,
                      int64_t *route_id, problem *error) {
    estimates_release(self->shown);
    self->period = 0;
    if (!mission_recall(station, who, LANE_ROUTE, at, &self->shown, error))
        return false;
    const tracking *state = self->shown ? self->shown->states[ESTIMATOR_TRACKING] : NULL;
    *route_id = state && state->task_id ? state->route_id : 0;
    return true;
}

static bool take_view(repeat_view *self, mission *station, address who, cairn_time at,
                      problem *error) {
    int64_t route_id = 0;
    pthread_mutex_lock(&station->lock);
    const rover *found = awake_rover(station, who, error);
    if (found) {
        const task *current = &found->guided.task;
        estimates *shown = found->lanes[LANE_ROUTE].shown;
        route_id = current->stored.route_id;
        self->rover = found->settings.rover;
        buffer_append(&self->hazards, found->session->hazards.data, found->session->hazards.size);
        self->period = found->guided.shown ? found->guided.shown->period : 0;
        if (shown &&
            ((const tracking *)shown->states[ESTIMATOR_TRACKING])->task_id == current->stored.id)
            self->shown = estimates_share(shown);
    }
    pthread_mutex_unlock(&station->lock);
    if (found && at != CAIRN_NEVER && !look_back(self, station, who, at, &route_id, error))
        return false;
    if (route_id)
        self->route = route_shelf_get(station->routes, route_id, error);
    else if (found)
        problem_set(error, PROBLEM_NOT_FOUND, "the task of \"%s\" is not a repeat", who.rover);
    return self->route != NULL;
}

static json_t *particles_json(const cairn_tracker *tracker) {
    const size_t stride = CAIRN_PARTICLES / SHOWN_PARTICLES;
    json_t *list = json_array();
    for (size_t i = 0; i < CAIRN_PARTICLES; i += stride) {
        double weight = 0;
        for (size_t k = i; k < i + stride; k++)
            weight += tracker->cloud.weight[k];
        const cairn_pose pose =
            cairn_pose_compose(cairn_cloud_place(&tracker->cloud, i).pose, tracker->unapplied.step);
        json_t *particle = json_point(pose.x, pose.y);
        json_array_append_new(particle, json_estimate(pose.theta));
        json_array_append_new(particle, json_estimate(weight));
        json_array_append_new(list, particle);
    }
    return list;
}

static bool is_in_view(const rover_description *described, cairn_point point) {
    for (size_t i = 0; i < described->sensor_count; i++) {
        const cairn_landmark_sensor sensor = landmark_sensor_of(&described->sensors[i]);
        if (described->sensors[i].kind == SENSOR_LANDMARKS && cairn_sensor_covers(&sensor, point))
            return true;
    }
    return false;
}

static json_t *expected_json(const repeat_view *self, cairn_place place) {
    const cairn_route *route = self->route->learned;
    const cairn_stretch *stretch = &route->stretches[route->keyframes[place.keyframe].stretch];
    json_t *list = json_array();
    for (size_t i = stretch->first; i < stretch->first + stretch->count; i++) {
        const cairn_point point = {route->expected[i].x, route->expected[i].y};
        if (is_in_view(&self->rover, cairn_point_from(place.pose, point)))
            json_array_append_new(list, json_point(point.x, point.y));
    }
    return list;
}

static json_t *seen_json(const cairn_tracker *tracker) {
    json_t *list = json_array();
    for (size_t i = 0; i < tracker->view.count; i++) {
        const cairn_sighting seen =
            cairn_sighting_placed(&tracker->view.seen[i], tracker->viewed_from);
        json_array_append_new(list, json_pack("{s:o, s:o, s:b}", "x", json_estimate(seen.x), "y",
                                              json_estimate(seen.y), "matched",
                                              tracker->evidence.route.matches >> i & 1));
    }
    return list;
}

/* `frame` is the points' own, in the route's. */
static json_t *points_json(const cairn_point *points, size_t count, cairn_pose frame_pose) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        const cairn_point point = cairn_point_in(frame_pose, points[i]);
        json_array_append_new(list, json_point(point.x, point.y));
    }
    return list;
}

static json_t *bins_json(const float *bins) {
    json_t *list = json_array();
    for (size_t i = 0; i < CAIRN_TAU_BINS; i++)
        json_array_append_new(list, json_estimate(bins ? bins[i] : 1.0 / CAIRN_TAU_BINS));
    return list;
}

static json_t *insides_json(const repeat_view *self) {
    const tracking *state = self->shown ? self->shown->states[ESTIMATOR_TRACKING] : NULL;
    json_t *t = json_time(self->shown ? self->shown->at.t : CAIRN_DAWN);
    if (!state || !state->tracker.located)
        return json_pack("{s:o, s:n, s:[], s:[], s:[], s:[], s:[], s:o, s:o}", "t", t, "pose",
                         "particles", "expected", "seen", "obstacles", "path", "p_tau",
                         bins_json(NULL), "p_tau_initial", bins_json(NULL));
    const cairn_tracker *tracker = &state->tracker;
    const cairn_pose pose = tracker->place.pose;
    const cairn_pose reckoning_frame =
        cairn_pose_compose(pose, cairn_pose_inverse(state->reckoned));
    const cairn_following following =
        self->period > 0 ? tracking_follow(self->shown, self->route->learned, &self->rover,
                                           hazards_in(&self->hazards), self->period)
                         : (cairn_following){0};
    float bins[CAIRN_TAU_BINS];
    cairn_cloud_tau(&tracker->cloud, self->route->learned, bins);
    return json_pack("{s:o, s:{s:o, s:o, s:o}, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "t", t, "pose",
                     "x", json_estimate(pose.x), "y", json_estimate(pose.y), "theta",
                     json_estimate(pose.theta), "particles", particles_json(tracker), "expected",
                     expected_json(self, tracker->place), "seen", seen_json(tracker), "obstacles",
                     points_json(state->obstacles.points,
                                 state->finished ? 0 : state->obstacles.count, reckoning_frame),
                     "path", points_json(following.path, following.path_count, pose), "p_tau",
                     bins_json(bins), "p_tau_initial", bins_json(tracker->searched_tau));
}

json_t *mission_tracking(mission *self, address who, cairn_time at, problem *error) {
    repeat_view view = {0};
    const bool taken = take_view(&view, self, who, at, error);
    json_t *shown = taken ? insides_json(&view) : NULL;
    if (taken && !shown)
        problem_out_of_memory(error);
    estimates_release(view.shown);
    buffer_release(&view.hazards);
    taught_route_release(view.route);
    return shown;
}

bool mission_write_followed_route(mission *self, address who, cairn_time at, buffer *out,
                                  problem *error) {
    repeat_view view = {0};
    const bool taken = take_view(&view, self, who, at, error);
    if (taken)
        taught_route_write_json(out, view.route);
    estimates_release(view.shown);
    buffer_release(&view.hazards);
    taught_route_release(view.route);
    return taken && buffer_ok(out, error);
}
