#include "server/mission/networks/attachment.h"

#include <stdlib.h>

#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/formats/network_json.h"

static bool check_object(const json_t *value, const char *path, void *target, problem *error) {
    (void)target;
    return json_is_object(value) || problem_in_member(error, path, "", "must be an object");
}

static model *find_model(library *shelf, const json_t *given, problem *error) {
    static const schema_member members[] = {
        {.name = "name", .type = SCHEMA_NAME, .required = true},
        {.name = "bindings", .type = SCHEMA_CUSTOM, .read = check_object},
        {.name = "alerts", .type = SCHEMA_CUSTOM, .read = check_object},
        {0}};
    char name[NAME_SIZE];
    if (!schema_read(members, given, "network", name, error))
        return NULL;
    model *found = library_find(shelf, name, error);
    if (!found && error->kind == PROBLEM_NOT_FOUND)
        problem_in_member(error, "network", "name", "is \"%s\", and there is no such network",
                          name);
    return found;
}

typedef bool wiring_adder(attachment *self, size_t node, const json_t *value, const char *path,
                          problem *error);

static bool add_binding(attachment *self, size_t node, const json_t *value, const char *path,
                        problem *error) {
    if (self->binding_count == BINDING_LIMIT)
        return problem_in_member(error, "network", "", "binds more than %d nodes", BINDING_LIMIT);
    node_binding *added = &self->bindings[self->binding_count++];
    const bool read =
        wiring_read_binding(&self->model->network->nodes[node], value, path, added, error);
    added->node = node;
    return read;
}

static bool add_threshold(attachment *self, size_t node, const json_t *value, const char *path,
                          problem *error) {
    if (self->threshold_count == THRESHOLD_LIMIT)
        return problem_in_member(error, "network", "", "has more than %d alerts", THRESHOLD_LIMIT);
    node_threshold *added = &self->thresholds[self->threshold_count++];
    const bool read =
        wiring_read_threshold(&self->model->network->nodes[node], value, path, added, error);
    added->node = node;
    return read;
}

/* Node by node, the description's word replaces the file's; false turns the file's off. */
static bool add_each(attachment *self, const char *member, const char *group, wiring_adder *add,
                     problem *error) {
    const cairn_network *network = self->model->network;
    json_t *overrides = json_object_get(self->given, member), *value;
    const char *name;
    char path[sizeof error->member];
    json_object_foreach(overrides, name, value) {
        text_format(path, sizeof path, "network.%s.%s", member, name);
        if (cairn_network_find(network, name) == CAIRN_NOT_FOUND)
            return problem_in_member(error, path, "", "is no node of \"%s\"", network->name);
    }
    bool added = true;
    for (size_t i = 0; added && i < network->node_count; i++) {
        const cairn_node *node = &network->nodes[i];
        value = json_incref(json_object_get(overrides, node->name));
        value = value ? value : wiring_json(node, group);
        text_format(path, sizeof path, "network.%s.%s", member, node->name);
        added = !value || json_is_false(value) || add(self, i, value, path, error);
        json_decref(value);
    }
    return added;
}

static bool refuse_size(const attachment *self, problem *error) {
    return problem_in_member(error, "network", "name",
                             "is \"%s\", which is too large for a rover: the limits are %d states "
                             "in all, and %d entries in its junction tree",
                             self->model->network->name, ATTACHED_STATE_LIMIT, ATTACHED_TREE_LIMIT);
}

static bool compile(library *shelf, const attachment *self, problem *error) {
    const cairn_network *network = self->model->network;
    size_t states = 0;
    for (size_t i = 0; i < network->node_count; i++)
        states += network->nodes[i].state_count;
    if (states > ATTACHED_STATE_LIMIT || network->table_entries > 2 * ATTACHED_TREE_LIMIT)
        return refuse_size(self, error);
    const cairn_junction *tree = library_compile(shelf, self->model, error);
    if (!tree && !self->model->too_wide)
        return false;
    return (tree && cairn_junction_size(tree) <= ATTACHED_TREE_LIMIT) || refuse_size(self, error);
}

static bool find_prior(attachment *self, problem *error) {
    cairn_query *query = cairn_query_create(self->model->tree);
    if (query) {
        cairn_query_propagate(query);
        self->prior = attachment_json(self, json_object(), json_object(), query);
        cairn_query_destroy(query);
    }
    return self->prior || problem_out_of_memory(error);
}

attachment *attachment_create(library *shelf, const json_t *given, model *instead, problem *error) {
    attachment *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    atomic_init(&self->owners, 1);
    self->given = json_incref((json_t *)given);
    self->model = instead ? model_share(instead) : find_model(shelf, given, error);
    if (self->model && compile(shelf, self, error) &&
        add_each(self, "bindings", "binding", add_binding, error) &&
        add_each(self, "alerts", "alert", add_threshold, error) && find_prior(self, error))
        return self;
    attachment_release(self);
    return NULL;
}

attachment *attachment_share(attachment *self) {
    if (self)
        atomic_fetch_add(&self->owners, 1);
    return self;
}

void attachment_release(attachment *self) {
    if (!self || atomic_fetch_sub(&self->owners, 1) > 1)
        return;
    json_decref(self->given);
    json_decref(self->prior);
    model_release(self->model);
    free(self);
}

/* To six decimals, as every estimate in a rover's state is. */
static json_t *rounded(json_t *marginals) {
    const char *node, *state;
    json_t *states, *probability;
    json_object_foreach(marginals, node, states) {
        json_object_foreach(states, state, probability) {
            json_real_set(probability, estimate_rounded(json_real_value(probability)));
        }
    }
    return marginals;
}

json_t *attachment_json(const attachment *self, json_t *evidence, json_t *likelihoods,
                        const cairn_query *query) {
    const cairn_network *network = self->model->network;
    return json_pack("{s:s, s:o, s:o, s:o, s:b}", "name", network->name, "evidence", evidence,
                     "likelihoods", likelihoods, "marginals",
                     query ? rounded(marginals_json(network, query)) : json_object(), "impossible",
                     query == NULL);
}
