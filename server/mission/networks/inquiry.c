#include "server/mission/networks/inquiry.h"

#include <math.h>
#include <stdlib.h>

#include "server/base/buffer.h"
#include "server/base/schema.h"
#include "server/formats/network_json.h"
#include "server/mission/networks/model.h"

enum { JOINT_LIMIT = 65536 };

typedef enum { ARITHMETIC_FLOAT, ARITHMETIC_FIXED } arithmetic;

typedef struct {
    const cairn_network *network;
    cairn_query *query;
    bool mpe;
    arithmetic arithmetic;
    buffer map, joint; /* Of nodes. */
    size_t *states;    /* Room for one of each node. */
} inquiry;

static size_t find_node(const inquiry *self, const char *name, const char *path, problem *error) {
    const size_t node = cairn_network_find(self->network, name);
    if (node == CAIRN_NOT_FOUND)
        problem_in_member(error, path, "", "names \"%.200s\", which is no node of the network",
                          name);
    return node;
}

static bool refuse_state(const cairn_node *node, const char *given, problem *error) {
    buffer known = {0};
    for (size_t i = 0; i < node->state_count && known.size < 200; i++)
        buffer_list_add(&known, node->states[i]);
    problem_in_member(error, "evidence", node->name, "has no state \"%.70s\"; it has %s", given,
                      buffer_text(&known));
    buffer_release(&known);
    return false;
}

/* Crosses the states off a copy, which takes linear time however many there are. */
static bool check_states(const cairn_node *node, const json_t *object, problem *error) {
    json_t *left = json_copy((json_t *)object);
    if (!left)
        return problem_out_of_memory(error);
    for (size_t i = 0; i < node->state_count; i++)
        json_object_del(left, node->states[i]);
    const bool known = json_object_size(left) == 0 ||
                       refuse_state(node, json_object_iter_key(json_object_iter(left)), error);
    json_decref(left);
    return known;
}

/* States that an object leaves out keep their 0. */
static bool read_likelihood(const cairn_node *node, const json_t *given, double *likelihood,
                            problem *error) {
    const bool by_state = json_is_object(given);
    if (by_state && !check_states(node, given, error))
        return false;
    bool sound = by_state || json_array_size(given) == node->state_count;
    for (size_t i = 0; sound && i < node->state_count; i++) {
        const json_t *weight =
            by_state ? json_object_get(given, node->states[i]) : json_array_get(given, i);
        likelihood[i] = json_number_value(weight);
        sound = !weight || (json_is_number(weight) && likelihood[i] >= 0);
    }
    return sound || problem_in_member(error, "evidence", node->name,
                                      "must be a state's name, or likelihoods of 0 or more: by "
                                      "state, or an array of %zu",
                                      node->state_count);
}

static bool enter_evidence(inquiry *self, size_t index, const json_t *given, problem *error) {
    const cairn_node *node = &self->network->nodes[index];
    if (json_is_string(given)) {
        const size_t state = cairn_node_find_state(node, json_string_value(given));
        if (state == CAIRN_NOT_FOUND)
            return refuse_state(node, json_string_value(given), error);
        cairn_query_observe(self->query, index, state);
        return true;
    }
    double *likelihood = calloc(node->state_count, sizeof *likelihood);
    const bool read =
        likelihood ? read_likelihood(node, given, likelihood, error) : problem_out_of_memory(error);
    if (read)
        cairn_query_weigh(self->query, index, likelihood);
    free(likelihood);
    return read;
}

static bool read_evidence(const json_t *value, const char *path, void *target, problem *error) {
    if (!json_is_object(value))
        return problem_in_member(error, path, "", "must be an object");
    const char *name;
    json_t *given;
    json_object_foreach((json_t *)value, name, given) {
        const size_t node = find_node(target, name, path, error);
        if (node == CAIRN_NOT_FOUND ||
            (!json_is_null(given) && !enter_evidence(target, node, given, error)))
            return false;
    }
    return true;
}

static bool read_nodes(const inquiry *self, const json_t *value, const char *path, buffer *nodes,
                       problem *error) {
    bool sound = json_is_array(value);
    for (size_t i = 0; sound && i < json_array_size(value); i++) {
        const char *name = json_string_value(json_array_get(value, i));
        const size_t node = name ? find_node(self, name, path, error) : 0;
        if (node == CAIRN_NOT_FOUND)
            return false;
        sound = name != NULL;
        for (size_t k = 0; k < BUFFER_COUNT(size_t, nodes); k++)
            sound &= BUFFER_ITEMS(size_t, nodes)[k] != node;
        buffer_append(nodes, &node, sizeof node);
    }
    return sound
               ? buffer_ok(nodes, error)
               : problem_in_member(error, path, "", "must be an array of nodes' names, each once");
}

static bool read_map(const json_t *value, const char *path, void *target, problem *error) {
    return read_nodes(target, value, path, &((inquiry *)target)->map, error);
}

static bool read_joint(const json_t *value, const char *path, void *target, problem *error) {
    return read_nodes(target, value, path, &((inquiry *)target)->joint, error);
}

static bool check_status(cairn_status status, const char *member, problem *error) {
    if (status == CAIRN_OVER_LIMIT)
        return problem_in_member(error, member, "", "would need tables of more than %zu entries",
                                 MODEL_TREE_LIMIT);
    return status == CAIRN_OK || problem_out_of_memory(error);
}

static bool add(json_t *answer, const char *member, json_t *value, problem *error) {
    return json_object_set_new(answer, member, value) == 0 || problem_out_of_memory(error);
}

static bool add_marginals(const inquiry *self, json_t *answer, problem *error) {
    double log_evidence = 0;
    if (self->arithmetic == ARITHMETIC_FLOAT)
        log_evidence = cairn_query_propagate(self->query);
    else if (!check_status(cairn_query_propagate_fixed(self->query, &log_evidence), "arithmetic",
                           error))
        return false;
    if (!isfinite(log_evidence))
        return problem_in_member(error, "evidence", "", "is impossible: its probability is 0");
    return add(answer, "log_evidence", json_real(log_evidence), error) &&
           add(answer, "marginals", marginals_json(self->network, self->query), error);
}

/* `nodes` NULL stands for all of them. */
static json_t *explanation_json(const inquiry *self, const size_t *nodes, size_t count,
                                double log_probability) {
    json_t *states = json_object();
    for (size_t i = 0; i < count; i++) {
        const cairn_node *node = &self->network->nodes[nodes ? nodes[i] : i];
        json_object_set_new(states, node->name, json_string(node->states[self->states[i]]));
    }
    return json_pack("{s:o, s:f}", "states", states, "log_probability", log_probability);
}

static bool add_mpe(const inquiry *self, json_t *answer, problem *error) {
    const double log_probability = cairn_query_mpe(self->query, self->states);
    return add(answer, "mpe",
               explanation_json(self, NULL, self->network->node_count, log_probability), error);
}

static bool add_map(const inquiry *self, json_t *answer, problem *error) {
    const size_t *nodes = BUFFER_ITEMS(const size_t, &self->map);
    const size_t count = BUFFER_COUNT(size_t, &self->map);
    double log_probability;
    return check_status(cairn_query_map(self->query, nodes, count, self->states, &log_probability),
                        "map", error) &&
           add(answer, "map", explanation_json(self, nodes, count, log_probability), error);
}

static bool add_joint(const inquiry *self, const json_t *names, json_t *answer, problem *error) {
    const size_t *nodes = BUFFER_ITEMS(const size_t, &self->joint);
    const size_t count = BUFFER_COUNT(size_t, &self->joint);
    size_t size = 1;
    for (size_t i = 0; i < count && size <= JOINT_LIMIT; i++)
        size *= self->network->nodes[nodes[i]].state_count;
    if (size > JOINT_LIMIT)
        return problem_in_member(error, "joint", "", "has more than %d combinations of states",
                                 JOINT_LIMIT);
    double *joint = calloc(size, sizeof *joint);
    const bool added =
        check_status(joint ? cairn_query_joint(self->query, nodes, count, joint) : CAIRN_NO_MEMORY,
                     "joint", error) &&
        add(answer, "joint",
            json_pack("{s:O, s:o}", "nodes", names, "probabilities", numbers_json(joint, size)),
            error);
    free(joint);
    return added;
}

static bool fill_answer(inquiry *self, const json_t *question, json_t *answer, problem *error) {
    static const char *const arithmetics[] = {"float", "fixed", NULL};
    static const schema_member members[] = {
        {.name = "evidence", .type = SCHEMA_CUSTOM, .read = read_evidence},
        {SCHEMA_FIELD(inquiry, mpe, SCHEMA_BOOLEAN)},
        {.name = "map", .type = SCHEMA_CUSTOM, .read = read_map},
        {.name = "joint", .type = SCHEMA_CUSTOM, .read = read_joint},
        {SCHEMA_FIELD(inquiry, arithmetic, SCHEMA_CHOICE), .choices = arithmetics},
        {0}};
    return schema_read(members, question, "", self, error) && add_marginals(self, answer, error) &&
           (!self->mpe || add_mpe(self, answer, error)) &&
           (self->map.size == 0 || add_map(self, answer, error)) &&
           (self->joint.size == 0 ||
            add_joint(self, json_object_get(question, "joint"), answer, error));
}

json_t *inquiry_answer(const cairn_network *network, const cairn_junction *tree,
                       const json_t *question, problem *error) {
    inquiry self = {.network = network,
                    .query = cairn_query_create(tree),
                    .states = calloc(network->node_count, sizeof(size_t))};
    json_t *answer = json_object();
    const bool answered = self.query && self.states && answer
                              ? fill_answer(&self, question, answer, error)
                              : problem_out_of_memory(error);
    cairn_query_destroy(self.query);
    free(self.states);
    buffer_release(&self.map);
    buffer_release(&self.joint);
    if (answered)
        return answer;
    json_decref(answer);
    return NULL;
}

bool inquiry_eliminates(const json_t *question) {
    return schema_has(question, "map") || schema_has(question, "joint");
}
