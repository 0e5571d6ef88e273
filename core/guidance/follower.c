#include "core/guidance/follower.h"

#include <math.h>

/* Over the vehicle's scale: how sharply it turns towards its line, and how steeply it makes for it.
 */
#define HEADING_GAIN 4.8
#define SIDEWAYS_GAIN 1.5

/* In scales. */
#define HORIZON 2.5
#define TRIAL_STEP (1 / 12.0)
#define STAND_OFF                                                                                  \
    1.0 /* From what blocks the way, so that it can still go round if a gap opens.                 \
         */

#define SHARPEST_TRIAL_TURN 0.3 /* rad a step */
#define USABLE_CORRIDOR 0.85
enum { LINES_EACH_SIDE = 12 };

/* Shares of the top speed. */
#define SLOWEST_TAUGHT 0.25 /* The teacher's pauses are not repeated. */
#define CREEPING 0.1

#define SURE 0.8

typedef struct {
    const cairn_follow_request *request;
    double scale;
    double least_gap, easy_gap; /* From the rover's centre to an obstacle. */
    cairn_place start;
    size_t count;
    cairn_point obstacles[CAIRN_OBSTACLE_LIMIT]; /* In the route's frame. */
} driver;

typedef struct {
    double direction; /* 1 forwards, -1 in reverse. */
    double bend;      /* Radians turned for each metre driven. */
    double speed;     /* As taught. */
} steer;

/* What comes of keeping to one line. */
typedef struct {
    double line, cost;
    double free_run; /* Infinite if nothing is in the way. */
    double squeeze;  /* 0 if it keeps the easy gap, 1 at the least. */
    size_t count;
    cairn_point path[CAIRN_TRIAL_STEPS];
} trial;

/* The length over which the vehicle can change its course. */
static double scale_of(cairn_vehicle vehicle) {
    const double at_speed = vehicle.max_speed * fmax(1, 1 / vehicle.max_turn_rate);
    return fmax(fmax(vehicle.min_turn_radius, 2 * vehicle.radius), fmax(at_speed, 0.3));
}

double cairn_follow_horizon(cairn_vehicle vehicle) {
    return HORIZON * scale_of(vehicle) + 2 * vehicle.radius;
}

static double direction_at(const cairn_keyframe *taught) {
    return taught->speed < 0 ? -1 : 1;
}

/* Travel to the route's end; below 0 past it. */
static double travel_left(const cairn_route *route, cairn_place place) {
    const cairn_keyframe *taught = &route->keyframes[place.keyframe];
    return route->keyframes[route->keyframe_count - 1].travel - taught->travel -
           direction_at(taught) * cairn_pose_between(taught->pose, place.pose).x;
}

bool cairn_follow_is_done(const cairn_route *route, const cairn_tracker *tracker) {
    /* One that starts beside the end has no room to earn confidence. */
    const bool never_doubted =
        tracker->searches == 1 && tracker->shape == CAIRN_TAU_PEAK && tracker->confidence > 0.5;
    return tracker->located && (tracker->confidence >= SURE || never_doubted) &&
           travel_left(route, tracker->place) <= keyframe_spacing(route->reach) / 2;
}

static double taught_bend(const cairn_keyframe *taught) {
    return taught->turn_rate / fmax(fabs(taught->speed), 1e-3 * fabs(taught->turn_rate) + 1e-12);
}

/* `lead` is how far ahead the taught turn is read, since advice takes time to act. */
static steer steer_for(const driver *self, cairn_place place, double line, double lead) {
    const cairn_route *route = self->request->route;
    if (!self->request->tracker->located)
        return (steer){1, 0, self->request->vehicle.max_speed};
    const cairn_keyframe *taught = &route->keyframes[place.keyframe], *ahead = taught;
    const cairn_keyframe *last = &route->keyframes[route->keyframe_count - 1];
    const cairn_pose offset = cairn_pose_between(taught->pose, place.pose);
    const double direction = direction_at(taught), along = direction * offset.x;
    while (ahead < last && ahead[1].travel <= taught->travel + along + lead &&
           direction_at(ahead + 1) == direction)
        ahead++;
    const double gentle = 2 / self->scale; /* Beyond it, keyframes are not arcs to interpolate. */
    const double here = taught == last ? 0 : taught_bend(taught);
    const double turned =
        fabs(here) < gentle ? here * cairn_clamp(along, -self->scale / 8, self->scale / 8) : 0;
    const double wanted =
        turned - direction * atan(SIDEWAYS_GAIN / self->scale * (offset.y - line));
    const double forward = ahead == last ? 0 : taught_bend(ahead);
    const double bend = forward / cairn_clamp(1 - direction * forward * line, 0.5, 2) +
                        HEADING_GAIN / self->scale * cairn_angle_wrap(wanted - offset.theta);
    const double sharpest = 1 / self->request->vehicle.min_turn_radius;
    return (steer){direction, cairn_clamp(bend, -sharpest, sharpest), fabs(ahead->speed)};
}

static double gap_at(const driver *self, cairn_pose pose) {
    double least = INFINITY;
    for (const cairn_point *point = self->obstacles; point < self->obstacles + self->count;
         point++) {
        const double square = cairn_square(point->x - pose.x) + cairn_square(point->y - pose.y);
        least = square < least ? square : least;
    }
    return sqrt(least);
}

static trial try_line(const driver *self, double line) {
    const cairn_route *route = self->request->route;
    const bool located = self->request->tracker->located;
    trial run = {.line = line, .free_run = INFINITY};
    cairn_place place = self->start;
    /* A rover that is already too near may still draw away. */
    const double allowed = fmin(self->least_gap, 0.99 * gap_at(self, place.pose));
    const bool ends_ahead = located && travel_left(route, place) > 0;
    for (double driven = 0; run.count < CAIRN_TRIAL_STEPS && driven < HORIZON * self->scale;) {
        const steer next = steer_for(self, place, line, TRIAL_STEP * self->scale / 2);
        const double length = fmin(TRIAL_STEP * self->scale, SHARPEST_TRIAL_TURN / fabs(next.bend));
        const cairn_pose step =
            cairn_twist_integrate((cairn_twist){next.direction, 0, next.bend}, length);
        place.pose = cairn_pose_compose(place.pose, step);
        place.keyframe =
            cairn_route_advance(route, place.pose, place.keyframe, travel_of(step, route->reach));
        if (ends_ahead && travel_left(route, place) < 0)
            break;
        const double gap = gap_at(self, place.pose);
        if (gap < allowed) {
            run.free_run = driven;
            break;
        }
        driven += length;
        run.squeeze =
            fmax(run.squeeze, (self->easy_gap - gap) / (self->easy_gap - self->least_gap));
        run.path[run.count++] = cairn_position(place.pose);
    }
    return run;
}

/* The cost is minus the log of a product of three distributions: keep to the route, keep to the
 * side that the rover is on, and keep clear. */
static trial choose_line(const driver *self) {
    const cairn_follow_request *request = self->request;
    const trial on_route = try_line(self, 0);
    if ((isinf(on_route.free_run) && on_route.squeeze == 0) || !request->tracker->located)
        return on_route;
    const double aside = cairn_tracker_offset(request->tracker, request->route).y;
    const double widest =
        fmin(USABLE_CORRIDOR * corridor_width(request->route->reach), 2 * self->scale);
    trial best = on_route;
    best.cost = INFINITY;
    for (int i = -LINES_EACH_SIDE; i <= LINES_EACH_SIDE; i++) {
        trial run = i == 0 ? on_route : try_line(self, widest * i / LINES_EACH_SIDE);
        run.cost = (fabs(run.line) + fabs(run.line - aside) / 2) / self->scale +
                   3 * cairn_square(run.squeeze);
        if (isinf(run.free_run) && run.cost < best.cost)
            best = run;
    }
    return best;
}

/* A quarter speed while it is unsure, since only driving can change that. */
static double boldness(double confidence) {
    return confidence < 0.5 ? 0.1 + 0.3 * confidence
                            : fmin(1, 0.25 + 0.75 * (confidence - 0.5) / (SURE - 0.5));
}

static double choose_speed(const driver *self, steer now, const trial *chosen) {
    const cairn_follow_request *request = self->request;
    const double top = request->vehicle.max_speed;
    double speed =
        cairn_clamp(now.speed, SLOWEST_TAUGHT * top, top) * boldness(request->tracker->confidence);
    speed *= 1 - fmin(chosen->squeeze, 1) / 2;
    if (request->tracker->located)
        speed = fmin(speed, fmax(CREEPING * top, travel_left(request->route, self->start) /
                                                     fmax(0.5, request->period)));
    /* Steering is stable only while one piece of advice covers little ground, and little turn. */
    speed = fmin(speed, self->scale / HEADING_GAIN / request->period);
    const double turn_rate =
        fmin(request->vehicle.max_turn_rate, SHARPEST_TRIAL_TURN / request->period);
    speed = fmin(speed, turn_rate / fabs(now.bend));
    const double room = chosen->free_run - STAND_OFF * self->scale;
    return room > 0 ? fmin(speed, fmax(CREEPING * top, top * room / self->scale)) : 0;
}

cairn_following cairn_follow(const cairn_follow_request *request) {
    cairn_following result = {0};
    if (request->tracker->lost)
        return result;
    const double radius = request->vehicle.radius;
    driver self = {.request = request,
                   .scale = scale_of(request->vehicle),
                   .least_gap = 1.1 * radius + 0.02,
                   .easy_gap = 1.45 * radius + 0.08,
                   .start = request->tracker->place,
                   .count = request->obstacles->count};
    const cairn_pose frame =
        cairn_pose_compose(self.start.pose, cairn_pose_inverse(request->reckoned));
    for (size_t i = 0; i < self.count; i++)
        self.obstacles[i] = cairn_point_in(frame, request->obstacles->points[i]);
    const trial chosen = choose_line(&self);
    const double pace = choose_speed(&self, steer_for(&self, self.start, chosen.line, 0), &chosen);
    const steer now = steer_for(&self, self.start, chosen.line, pace * request->period / 2);
    const double speed = choose_speed(&self, now, &chosen);
    result.blocked = speed == 0;
    if (!result.blocked)
        result.advice = (cairn_twist){now.direction * speed, 0, now.bend * speed};
    for (; result.path_count < chosen.count; result.path_count++)
        result.path[result.path_count] =
            cairn_point_from(self.start.pose, chosen.path[result.path_count]);
    return result;
}
