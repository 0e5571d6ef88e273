#include "core/guidance/navigation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/occupancy/infrared.h"

/* Nodes about obstacles have a state for each direction, and one more. */
enum { NOWHERE = CAIRN_DIRECTIONS, STRAIGHT_ON = CAIRN_DIRECTIONS / 2 };
enum { OBSTACLE, CLEAR };

#define DIRECTION_STEP (CAIRN_PI / 12)

/* The goal's share of the movement's pool. It gives equation 43's balance, where a risk of 1% is
 * worth a detour of 15 degrees, to distributions that sum to 1. */
#define GOAL_SHARE 0.05

static const char *const directions[] = {"right 90", "right 75", "right 60", "right 45", "right 30",
                                         "right 15", "on path",  "left 15",  "left 30",  "left 45",
                                         "left 60",  "left 75",  "left 90",  "none"};

struct cairn_navigation {
    cairn_navigation_input input;
    cairn_network *network;
    cairn_junction *tree;
    cairn_query *query;
    size_t sensor_count, movement;
    double turn; /* That was chosen. */
    bool failed; /* While it is being built. */
};

double cairn_direction_angle(int direction) {
    return (direction - STRAIGHT_ON) * DIRECTION_STEP;
}

/* The rows of each node's table. Their context is the navigation. */

static void uniform_row(void *context, const cairn_node *node, const size_t *parents, double *row) {
    (void)context, (void)parents;
    for (size_t i = 0; i < node->state_count; i++)
        row[i] = 1;
}

/* Equation 32. Sensors are the first nodes, each followed by its model. */
static void sensor_model_row(void *context, const cairn_node *node, const size_t *parents,
                             double *row) {
    const cairn_echo *echo =
        &((const cairn_navigation *)context)->input.echoes[node->parents[0] / 2];
    const double reliability = parents[0] == CAIRN_ECHO_SILENT ? 0.5 : echo->reliability;
    row[OBSTACLE] =
        cairn_infrared_posterior(CAIRN_INFRARED_PRIOR, reliability, parents[0] == CAIRN_ECHO_HEARD);
    row[CLEAR] = 1 - row[OBSTACLE];
}

static void give_rest_to_nowhere(double *row) {
    row[NOWHERE] = 1;
    for (int i = 0; i < CAIRN_DIRECTIONS; i++)
        row[NOWHERE] -= row[i];
    row[NOWHERE] = fmax(0, row[NOWHERE]);
}

/* How much an echo is in the way of one direction: equation 34's bell, weighted by nearness. */
static double obstruction(const cairn_navigation_input *input, const cairn_echo *echo,
                          int direction) {
    if (echo->state != CAIRN_ECHO_HEARD || echo->range >= input->distance)
        return 0;
    const double off =
        cairn_angle_wrap(input->bearing + cairn_direction_angle(direction) - echo->bearing);
    const double width = fmax(0.6 * atan2(input->radius, echo->range), DIRECTION_STEP / 2);
    return (1 - echo->range / input->distance) * exp(-cairn_square(off / width));
}

/* Equation 35, with its weights normalised. */
static void fusion_row(void *context, const cairn_node *node, const size_t *parents, double *row) {
    const cairn_navigation_input *input = &((const cairn_navigation *)context)->input;
    for (int direction = 0; direction < CAIRN_DIRECTIONS; direction++) {
        row[direction] = 0;
        for (size_t i = 0; i < node->parent_count; i++)
            if (parents[i] == OBSTACLE)
                row[direction] += obstruction(input, &input->echoes[i], direction) /
                                  (double)(node->parent_count * CAIRN_DIRECTIONS);
    }
    give_rest_to_nowhere(row);
}

/* What the sensors see now stands; otherwise the map says what they saw before. */
static void map_row(void *context, const cairn_node *node, const size_t *parents, double *row) {
    (void)node;
    const cairn_navigation_input *input = &((const cairn_navigation *)context)->input;
    for (size_t i = 0; i < CAIRN_DIRECTIONS; i++)
        row[i] =
            parents[0] == NOWHERE ? input->risk[i] / CAIRN_DIRECTIONS : (double)(parents[0] == i);
    give_rest_to_nowhere(row);
}

/* Steering is not exact, so an obstacle endangers the directions beside it a little. */
static void collision_row(void *context, const cairn_node *node, const size_t *parents,
                          double *row) {
    (void)context, (void)node;
    for (size_t i = 0; i < CAIRN_DIRECTIONS; i++)
        row[i] = parents[0] == NOWHERE                        ? 0
                 : parents[0] == i                            ? 0.98
                 : parents[0] + 1 == i || parents[0] == i + 1 ? 0.01
                                                              : 0;
    give_rest_to_nowhere(row);
}

static void interest_row(void *context, const cairn_node *node, const size_t *parents,
                         double *row) {
    (void)node, (void)parents;
    row[0] = ((const cairn_navigation *)context)->input.interest;
    row[1] = 1 - row[0];
}

/* Equation 40, cut off at the outermost directions. A goal that matters less draws less sharply. */
static void goal_row(void *context, const cairn_node *node, const size_t *parents, double *row) {
    (void)context, (void)node;
    double edges[CAIRN_DIRECTIONS + 1], shares[CAIRN_DIRECTIONS + 2];
    for (int i = 0; i <= CAIRN_DIRECTIONS; i++)
        edges[i] = cairn_direction_angle(i) - DIRECTION_STEP / 2;
    cairn_gaussian_row(0, parents[0] == 0 ? CAIRN_PI / 3 : CAIRN_PI / 2, edges,
                       CAIRN_DIRECTIONS + 1, shares);
    memcpy(row, shares + 1, CAIRN_DIRECTIONS * sizeof *row);
}

/* Equation 43, as a pool of "towards the goal" and "anywhere but the collision". */
static void movement_row(void *context, const cairn_node *node, const size_t *parents,
                         double *row) {
    (void)context, (void)node;
    const size_t goal = parents[0], collision = parents[1];
    const double safe = (1 - GOAL_SHARE) / (CAIRN_DIRECTIONS - (collision != NOWHERE));
    for (size_t i = 0; i < CAIRN_DIRECTIONS; i++)
        row[i] = (i == goal ? GOAL_SHARE : 0) + (i == collision ? 0 : safe);
}

/* The motors carry out the likeliest movement, not a draw from all of them. */
static void motors_row(void *context, const cairn_node *node, const size_t *parents, double *row) {
    (void)node, (void)parents;
    static const double edges[] = {-DIRECTION_STEP, DIRECTION_STEP};
    cairn_gaussian_row(((const cairn_navigation *)context)->turn, DIRECTION_STEP / 4, edges, 2,
                       row);
}

typedef struct {
    const char *name;
    cairn_node_kind kind;
    const char *const *states;
    size_t state_count;
    cairn_row_source *source;
} node_plan;

static size_t add(cairn_navigation *self, node_plan plan, const size_t *parents,
                  size_t parent_count) {
    cairn_network *network = self->network;
    const size_t index = network->node_count;
    self->failed = self->failed ||
                   cairn_network_add_node(network, plan.name, plan.kind, plan.states,
                                          plan.state_count) != CAIRN_OK ||
                   cairn_network_set_parents(network, index, parents, parent_count) != CAIRN_OK;
    if (!self->failed) {
        network->nodes[index].source = plan.source;
        network->nodes[index].source_context = self;
    }
    return index;
}

/* A sensor's name has no space, so neither of its nodes can be named as another is. */
static void name_after(const char *sensor, const char *suffix, char *name, size_t size) {
    const size_t room = size - strlen(suffix) - 1,
                 length = strlen(sensor) < room ? strlen(sensor) : room;
    for (size_t i = 0; i < length; i++)
        name[i] = sensor[i];
    memcpy(name + length, suffix, strlen(suffix) + 1);
}

static size_t add_sensor(cairn_navigation *self, const char *sensor) {
    static const char *const readings[] = {"echo", "no echo", "silent"};
    static const char *const verdicts[] = {"obstacle", "clear"};
    char name[96];
    name_after(sensor, " sensor", name, sizeof name);
    const size_t bus =
        add(self, (node_plan){name, CAIRN_NODE_BUS, readings, 3, uniform_row}, NULL, 0);
    name_after(sensor, " model", name, sizeof name);
    return add(self, (node_plan){name, CAIRN_NODE_ABILITY, verdicts, 2, sensor_model_row}, &bus, 1);
}

static void build(cairn_navigation *self, const char *const *sensors, bool exploring) {
    static const char *const patch[] = {"uncertain", "known"}, *const plan[] = {"pending",
                                                                                "reached"};
    static const char *const turns[] = {"right", "straight", "left"};
    size_t models[CAIRN_NAVIGATION_SENSORS] = {0};
    for (size_t i = 0; i < self->sensor_count; i++)
        models[i] = add_sensor(self, sensors[i]);
    const size_t fusion = add(
        self, (node_plan){"fusion", CAIRN_NODE_CLASSIFICATION, directions, NOWHERE + 1, fusion_row},
        models, self->sensor_count);
    const size_t map =
        add(self, (node_plan){"probability map", CAIRN_NODE_DATA, directions, NOWHERE + 1, map_row},
            &fusion, 1);
    const size_t collision = add(self,
                                 (node_plan){"collision risk", CAIRN_NODE_CLASSIFICATION,
                                             directions, NOWHERE + 1, collision_row},
                                 &map, 1);
    const size_t wish = add(self,
                            (node_plan){exploring ? "entropy map" : "mission plan", CAIRN_NODE_DATA,
                                        exploring ? patch : plan, 2, interest_row},
                            NULL, 0);
    const size_t goal =
        add(self,
            (node_plan){"goal", CAIRN_NODE_CLASSIFICATION, directions, CAIRN_DIRECTIONS, goal_row},
            &wish, 1);
    self->movement =
        add(self,
            (node_plan){"movement", CAIRN_NODE_ABILITY, directions, CAIRN_DIRECTIONS, movement_row},
            (size_t[]){goal, collision}, 2);
    add(self, (node_plan){"motors", CAIRN_NODE_BUS, turns, 3, motors_row}, &self->movement, 1);
}

cairn_navigation *cairn_navigation_create(const char *const *sensors, size_t sensor_count,
                                          bool exploring) {
    cairn_navigation *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->sensor_count = sensor_count;
    self->network = cairn_network_create("navigation");
    if (self->network)
        build(self, sensors, exploring);
    if (self->network && !self->failed) {
        cairn_network_refresh(self->network);
        if (cairn_junction_compile(self->network, &self->tree) == CAIRN_OK)
            self->query = cairn_query_create(self->tree);
    }
    if (self->query)
        return self;
    cairn_navigation_destroy(self);
    return NULL;
}

void cairn_navigation_destroy(cairn_navigation *self) {
    if (!self)
        return;
    cairn_query_destroy(self->query);
    cairn_junction_destroy(self->tree);
    cairn_network_destroy(self->network);
    free(self);
}

static void infer(cairn_navigation *self) {
    cairn_network_refresh(self->network);
    cairn_junction_reload(self->tree);
    cairn_query_clear(self->query);
    for (size_t i = 0; i < self->sensor_count; i++)
        cairn_query_observe(self->query, 2 * i, self->input.echoes[i].state);
    cairn_query_propagate(self->query);
}

double cairn_navigation_decide(cairn_navigation *self, const cairn_navigation_input *input) {
    self->input = *input;
    infer(self);
    const double *movement = cairn_query_marginal(self->query, self->movement);
    int best = STRAIGHT_ON;
    for (int i = 0; i < CAIRN_DIRECTIONS; i++)
        if (movement[i] > movement[best])
            best = i;
    self->turn = cairn_angle_wrap(input->bearing + cairn_direction_angle(best));
    return self->turn;
}

const cairn_network *cairn_navigation_network(const cairn_navigation *self) {
    return self->network;
}

const cairn_query *cairn_navigation_explain(cairn_navigation *self) {
    infer(self);
    return self->query;
}
