#include "core/route/tracker.h"

#include <string.h>

/* A route's landmarks have errors too, so a sighting's are taken to be this much wider. */
#define WIDER 1.2
#define WIDER_IN_SEARCH 1.5

/* In reaches. Views from nearer together share their errors, and so share one likelihood. */
#define FRESH_VIEW 0.02

#define LOST_BELOW 0.1
#define UNSURE 0.5
#define NEWCOMERS_SHARE 0.01

/* Searches are at least a stretch apart. On a long route they are further, so that they cost no
 * more for each metre driven. */
#define STRETCHES_FOR_A_SEARCH 500.0

void cairn_tracker_start(cairn_tracker *self, cairn_tracker_config config, uint64_t seed) {
    memset(self, 0, sizeof *self);
    self->config = config;
    self->dice = cairn_random_seeded(seed);
    self->confidence = UNSURE;
}

static void set_confidence(cairn_tracker *self, double confidence) {
    self->confidence = confidence;
    self->lost = confidence < (self->lost ? UNSURE : LOST_BELOW);
}

static void apply_motion(cairn_tracker *self, const cairn_route *route) {
    if (self->located)
        cairn_cloud_move(&self->cloud, route, self->unapplied, &self->dice);
    cairn_recall_move(&self->recall, self->unapplied, route->reach);
    self->unapplied = (cairn_leg){0};
}

static const cairn_stretch *stretch_at(const cairn_route *route, cairn_place place) {
    return &route->stretches[route->keyframes[place.keyframe].stretch];
}

void cairn_tracker_move(cairn_tracker *self, const cairn_route *route, cairn_pose step) {
    const double travel = travel_of(step, route->reach), views = travel / view_length(route->reach);
    if (!(travel > 0))
        return;
    cairn_leg_extend(&self->unapplied, step, self->config.noise, route->reach);
    self->since_sighting += travel;
    self->since_search += travel;
    if (self->located) {
        self->place.pose = cairn_pose_compose(self->place.pose, step);
        self->place.keyframe =
            cairn_route_advance(route, self->place.pose, self->place.keyframe, travel);
    }
    if (self->unapplied.travel > stretch_length(route->reach) && self->since_sighting > travel)
        apply_motion(self, route);
    /* Seeing nothing is no news where the teacher saw nothing. */
    if (!self->located)
        set_confidence(self, cairn_confidence_fade(self->confidence, 4 * views));
    else if (self->since_sighting > view_length(route->reach) &&
             stretch_at(route, self->place)->count > 0)
        set_confidence(self, cairn_confidence_fade(self->confidence, views));
}

cairn_pose cairn_tracker_offset(const cairn_tracker *self, const cairn_route *route) {
    return cairn_pose_between(route->keyframes[self->place.keyframe].pose, self->place.pose);
}

cairn_expectation cairn_tracker_expect(const cairn_tracker *self, const cairn_route *route) {
    const cairn_stretch *stretch = stretch_at(route, self->place);
    cairn_expectation expected = {.count = self->located ? stretch->count : 0};
    for (size_t k = 0; k < expected.count; k++) {
        const cairn_landmark landmark = route->expected[stretch->first + k];
        const cairn_point place =
            cairn_point_from(self->place.pose, (cairn_point){landmark.x, landmark.y});
        expected.places[k] = (cairn_landmark){(float)place.x, (float)place.y};
    }
    return expected;
}

static cairn_view widened(cairn_view view, double factor) {
    for (size_t i = 0; i < view.count; i++) {
        view.seen[i].along *= (float)factor;
        view.seen[i].across *= (float)factor;
    }
    return view;
}

static cairn_fit fit_to_route(const cairn_tracker *self, const cairn_route *route) {
    const cairn_stretch *stretch = stretch_at(route, self->place);
    return cairn_fit_of(&self->view, self->place.pose, route->expected + stretch->first,
                        stretch->count);
}

static void search(cairn_tracker *self, const cairn_route *route, cairn_cloud *found) {
    const cairn_view scene = widened(cairn_recall_scene(&self->recall), WIDER_IN_SEARCH);
    cairn_search(found, route, self->config.sensor_model, &scene, &self->dice);
    cairn_cloud_tau(found, route, self->searched_tau);
    self->shape = cairn_search_shape(found, route);
    self->since_search = 0;
    self->searches++;
}

static void begin_afresh(cairn_tracker *self, const cairn_route *route) {
    search(self, route, &self->cloud);
    self->place = cairn_cloud_estimate(&self->cloud, route, self->place);
    /* Something fits best however far off the rover is, and that is no finding. */
    if (cairn_fit_margin(fit_to_route(self, route)) < 0 && self->view.count > 3)
        self->shape = CAIRN_TAU_FLAT;
    self->located = true;
    self->recent_margin = 0;
    set_confidence(self, UNSURE);
}

static bool should_search_again(const cairn_tracker *self, const cairn_route *route) {
    const double stretches = fmax(1, (double)route->stretch_count / STRETCHES_FOR_A_SEARCH);
    return self->recent_margin < 0 && self->since_search > stretches * stretch_length(route->reach);
}

static void follow(cairn_tracker *self, const cairn_route *route) {
    const double power = cairn_clamp(self->since_sighting / (FRESH_VIEW * route->reach), 0, 1);
    if (power == 0)
        return;
    cairn_cloud_weigh(&self->cloud, route, self->config.sensor_model, &self->view, power);
    const cairn_place before = self->place;
    self->place = cairn_cloud_estimate(&self->cloud, route, before);
    /* What it had earned was for another guess. */
    if (!cairn_places_agree(route, before, self->place))
        set_confidence(self, fmin(self->confidence, UNSURE));
    if (should_search_again(self, route)) {
        cairn_cloud found;
        search(self, route, &found);
        cairn_cloud_admit(&self->cloud, &found, NEWCOMERS_SHARE, &self->dice);
    } else {
        cairn_cloud_refresh(&self->cloud, &self->dice);
    }
}

/* A flood of false sightings lowers the share that match. That is no evidence against the tracker
 * while about as many match as before. */
static bool is_flooded(cairn_tracker *self) {
    const int matches = __builtin_popcount(self->evidence.route.matches);
    if (self->view.offered == self->view.count) {
        self->usual_matches = matches;
        return false;
    }
    return cairn_fit_margin(self->evidence.route) < 0 && self->usual_matches > 1 &&
           2 * matches > self->usual_matches;
}

/* Clutter comes and goes, while a landmark of another place stays. So only what stays is counted,
 * if enough does. */
static cairn_fit fit_of_what_stays(const cairn_tracker *self) {
    cairn_fit fit = self->evidence.route;
    const int stayed = __builtin_popcount(self->recall.repeated);
    if (stayed > 2)
        fit.matched = (double)__builtin_popcount(fit.matches & self->recall.repeated) / stayed;
    return fit;
}

static void judge(cairn_tracker *self, const cairn_route *route) {
    cairn_evidence *evidence = &self->evidence;
    self->viewed_from = self->place.pose;
    evidence->route = fit_to_route(self, route);
    /* Beside the route its landmarks may still be in sight, but the rover is not on it. */
    const cairn_pose offset = cairn_tracker_offset(self, route);
    const double off =
        fmax(hypot(offset.x, offset.y) / corridor_width(route->reach), fabs(offset.theta));
    evidence->nearness = fmin(1, 2 * (1 - off));
    if (is_flooded(self) && off <= 1)
        return;
    cairn_evidence counted = *evidence;
    counted.route = fit_of_what_stays(self);
    if (off > 1)
        counted.route = (cairn_fit){.chance = evidence->route.chance, .q = 0.2};
    const double share = fmin(1, self->since_sighting / (2 * stretch_length(route->reach)));
    self->recent_margin += share * (cairn_fit_margin(counted.route) - self->recent_margin);
    set_confidence(
        self, cairn_confidence_update(self->config.confidence_model, self->confidence, counted));
}

void cairn_tracker_look(cairn_tracker *self, const cairn_route *route, const cairn_view *view) {
    if (view->count == 0)
        return;
    apply_motion(self, route);
    self->view = widened(*view, WIDER);
    cairn_landmark last[CAIRN_VIEW_LIMIT];
    const size_t last_count = cairn_recall_last(&self->recall, last);
    self->evidence.q1 = cairn_fit_of(&self->view, (cairn_pose){0, 0, 0}, last, last_count).q;
    const bool new_scene = cairn_recall_add(&self->recall, &self->view);
    if (!self->located || (new_scene && cairn_fit_margin(fit_to_route(self, route)) < 0)) {
        self->since_sighting = 0;
        begin_afresh(self, route);
    } else {
        follow(self, route);
    }
    self->evidence.views = self->since_sighting / view_length(route->reach);
    judge(self, route);
    self->since_sighting = 0;
}
