/* Times teaching, initialisation, a step and the likelihood on routes of 100 m, 1 km and 10 km, and
 * prints the figures as JSON. */
#include "core/guidance/follower.h"
#include "tests/bench/timing.h"
#include "tests/core/route/park.h"
#include "tests/core/route/reference.h"

enum { STEPS = 400, ROUNDS = 5, STEPS_A_METRE = 5 };

static park world;
static cairn_tracker tracker;
static size_t allocations;

/* The linker sends the core's calls here. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);

void *__wrap_malloc(size_t size) {
    allocations++;
    return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    allocations++;
    return __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size) {
    allocations++;
    return __real_realloc(old, size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef void weigher(const cairn_route *, cairn_sensor_model, const cairn_view *, cairn_poses,
                     float *);

static double likelihood_ms(weigher *weigh, const cairn_route *route, const cairn_view *view) {
    const cairn_cloud *cloud = &tracker.cloud;
    const cairn_poses poses = {cloud->x, cloud->y, cloud->theta, cloud->keyframe, CAIRN_PARTICLES};
    float logs[CAIRN_PARTICLES];
    const double began = cpu_ms();
    weigh(route, CAIRN_SENSOR_NEAREST, view, poses, logs);
    return cpu_ms() - began;
}

/* Over the last 90 m of the route. */
static void time_repeat(const cairn_route *route, size_t metres, double teach_ms) {
    static const cairn_obstacles none;
    size_t step = (metres - 90) * STEPS_A_METRE;
    cairn_pose truth = park_pose_after(park_weave, step);
    cairn_view view = park_look(&world, truth);
    cairn_tracker_start(&tracker, (cairn_tracker_config){.noise = park_noise}, 1);
    allocations = 0;
    double began = cpu_ms();
    cairn_tracker_look(&tracker, route, &view);
    const double start_ms = cpu_ms() - began;
    double step_ms = 0, fast_ms = 0, plain_ms = 0;
    for (int i = 0; i < STEPS; i++) {
        const cairn_pose moved = park_drive(&world, &truth, park_weave(step++));
        view = park_look(&world, truth);
        began = cpu_ms();
        cairn_tracker_move(&tracker, route, moved);
        cairn_tracker_look(&tracker, route, &view);
        cairn_follow(
            &(cairn_follow_request){route, &tracker, {0.8, 2, 1, 3}, PARK_PERIOD, &none, truth});
        step_ms += cpu_ms() - began;
        fast_ms += likelihood_ms(cairn_likelihood, route, &view);
        plain_ms += likelihood_ms(likelihood_plainly, route, &view);
    }
    const double tau = route->keyframes[tracker.place.keyframe].tau;
    require(fabs(tau - (double)step * PARK_PERIOD) < 1, "the tracker lost the route");
    printf(
        "{\"metres\": %zu, \"teachMs\": %g, \"startMs\": %g, \"stepMs\": %g, \"fastMs\": %g, \"plainMs\": %g, \"allocations\": %zu}\n",
        metres, teach_ms, start_ms, step_ms / STEPS, fast_ms / STEPS, plain_ms / STEPS,
        allocations);
}

int main(void) {
    world.clutter = 1;
    for (size_t metres = 100; metres <= 10000; metres *= 10) {
        cairn_route *route;
        park_plant(&world, 1, 0, (double)metres + PARK_REACH);
        const double began = cpu_ms();
        require(park_teach(&world, park_weave, metres * STEPS_A_METRE, &route) ==
                    CAIRN_ROUTE_LEARNED,
                "no route");
        const double teach_ms = cpu_ms() - began;
        for (int round = 0; round < ROUNDS; round++)
            time_repeat(route, metres, teach_ms);
        cairn_route_destroy(route);
    }
    return 0;
}
