#include "core/guidance/arcs.h"

#include <math.h>
#include <stdlib.h>

#include "core/guidance/queue.h"

enum { HEADINGS = 24, NODE_LIMIT = 200000 };

/* Arcs are this much wider than the rover's tightest, which leaves it something to correct with. */
#define TURN_RESERVE 1.2

/* A rover's sensors face forwards, so it backs up only when that saves much. */
#define REVERSE_COST 4.0
#define TURN_COST 1.05
#define CHANGE_OF_GEAR 1.0 /* In turning radii. */
#define GREED 1.3          /* Trades a slightly longer path for a far shorter search. */

typedef struct {
    cairn_pose pose;
    float cost;
    uint32_t parent;
    bool reverse;
} node;

typedef struct {
    const cairn_terrain *terrain;
    double radius, arc_length;
    cairn_flood to_go;
    cairn_raster bins; /* Only its shape: at most one pose is expanded in a bin and heading. */
    uint32_t *visited; /* By bin: a bit for each heading. */
    node *nodes;
    size_t count;
    cairn_queue open;
} search;

/* Marks the pose's bin. False if it was marked already, or is outside the window. */
static bool visit(search *self, cairn_pose pose) {
    const size_t bin = cairn_raster_cell(&self->bins, cairn_position(pose));
    const uint32_t bit = 1U << (lround((pose.theta / (2 * CAIRN_PI) + 1) * HEADINGS) % HEADINGS);
    if (bin == CAIRN_NO_CELL || self->visited[bin] & bit)
        return false;
    self->visited[bin] |= bit;
    return true;
}

/* The cost of one arc, or infinity if it is not allowed. `*pose` moves to its end. */
static double drive_arc(const search *self, cairn_pose *pose, double direction, double steering) {
    const int steps = 1 + (int)fmin(self->arc_length / self->terrain->clearance.resolution, 64);
    const double length = self->arc_length / steps;
    const cairn_pose step =
        cairn_twist_integrate((cairn_twist){direction, 0, steering / self->radius}, length);
    double cost = 0;
    for (int i = 0; i < steps; i++) {
        const cairn_pose next = cairn_pose_compose(*pose, step);
        if (!cairn_terrain_allows(self->terrain, cairn_position(*pose), cairn_position(next)))
            return INFINITY;
        cost += length *
                cairn_terrain_cost(self->terrain,
                                   cairn_terrain_clearance(self->terrain, cairn_position(next)));
        *pose = next;
    }
    return cost * (direction < 0 ? REVERSE_COST : 1) * (steering != 0 ? TURN_COST : 1);
}

/* A pose that is too tight for the flood may still lie on the way out of a tight spot. */
static double cost_to_go(const search *self, cairn_pose pose) {
    const cairn_point place = cairn_position(pose);
    const double cost = cairn_flood_cost(&self->to_go, place);
    return isinf(cost) ? cairn_distance(place, self->to_go.start) : cost;
}

static void expand(search *self, size_t parent) {
    for (int move = 0; move < 6 && self->count < NODE_LIMIT; move++) {
        node next = {
            .pose = self->nodes[parent].pose, .parent = (uint32_t)parent, .reverse = move >= 3};
        const double gear =
            next.reverse != self->nodes[parent].reverse ? CHANGE_OF_GEAR * self->radius : 0;
        next.cost =
            self->nodes[parent].cost +
            (float)(gear + drive_arc(self, &next.pose, next.reverse ? -1 : 1, move % 3 - 1));
        if (isinf(next.cost))
            continue;
        cairn_queue_push(&self->open, next.cost + (float)(GREED * cost_to_go(self, next.pose)),
                         self->count);
        self->nodes[self->count++] = next;
    }
}

static void trace(const search *self, size_t last, cairn_path *path) {
    size_t count = 1;
    for (size_t at = last; at != 0; at = self->nodes[at].parent)
        count++;
    path->count = count < CAIRN_PATH_LIMIT ? count : CAIRN_PATH_LIMIT;
    for (size_t at = last; count-- > 0; at = self->nodes[at].parent)
        if (count < CAIRN_PATH_LIMIT)
            path->at[count] =
                (cairn_waypoint){cairn_position(self->nodes[at].pose), self->nodes[at].reverse};
}

/* Whether the arc that ends at the node, taken as straight, comes close enough to the end. */
static bool arrives(const search *self, const node *last, double tolerance) {
    const cairn_point end = self->to_go.start;
    const cairn_pose seen = cairn_pose_between(last->pose, (cairn_pose){end.x, end.y, 0});
    const double behind = last->reverse ? seen.x : -seen.x;
    return hypot(behind - cairn_clamp(behind, 0, self->arc_length / 2), seen.y) <= tolerance;
}

static void run(search *self, cairn_pose start, double tolerance, cairn_path *path) {
    self->nodes[self->count++] = (node){.pose = start};
    expand(self, 0);
    while (self->open.count > 0) {
        const size_t next = cairn_queue_pop(&self->open).item;
        if (arrives(self, &self->nodes[next], tolerance)) {
            trace(self, next, path);
            return;
        }
        if (visit(self, self->nodes[next].pose))
            expand(self, next);
    }
}

cairn_status cairn_arcs_plan(const cairn_terrain *terrain, double min_turn_radius, cairn_pose start,
                             cairn_point end, double tolerance, cairn_path *path) {
    search work = {
        .terrain = terrain, .radius = TURN_RESERVE * min_turn_radius, .bins = terrain->clearance};
    /* Each arc leaves its bin, and a turning one its heading too. */
    work.arc_length =
        fmax(1.5 * terrain->clearance.resolution, 2 * CAIRN_PI / HEADINGS * work.radius);
    work.radius = fmax(work.radius, work.arc_length);
    work.bins.resolution = fmax(terrain->clearance.resolution, work.arc_length / 2);
    work.visited = calloc(work.bins.width * work.bins.height, sizeof *work.visited);
    work.nodes = malloc(NODE_LIMIT * sizeof *work.nodes);
    path->count = 0;
    cairn_status status = work.visited && work.nodes
                              ? cairn_flood_from(&work.to_go, terrain, end, NULL)
                              : CAIRN_NO_MEMORY;
    if (status == CAIRN_OK)
        run(&work, start, tolerance, path);
    if (work.open.out_of_memory)
        status = CAIRN_NO_MEMORY;
    cairn_queue_release(&work.open);
    cairn_flood_release(&work.to_go);
    free(work.nodes);
    free(work.visited);
    return status;
}
