/* Turns a draft into a network, or says what is wrong with it and where. */
#include <stdlib.h>

#include "server/formats/network_draft.h"
#include "server/formats/network_wiring.h"

enum { PARENT_LIMIT = 32, PROPERTY_LIMIT = 100 };

typedef struct {
    const network_draft *draft;
    cairn_network *network;
    /* JSON objects serve as hash tables, from a name to its position. */
    json_t *node_numbers, *state_numbers;
    size_t state_count;
    size_t *table_lines; /* By node. */
} building;

static bool is_plain(const char *text) {
    for (const char *at = text; *at; at++)
        if ((unsigned char)*at < ' ')
            return false;
    return text_is_utf8(span_of(text));
}

static bool enrol(json_t *numbers, const char *what, const char *name, problem *error) {
    if (!*name || strlen(name) > NETWORK_WORD_LIMIT || !is_plain(name))
        return problem_set(error, PROBLEM_INVALID,
                           "the name of a %s must be 1 to %d bytes of UTF-8, on one line", what,
                           NETWORK_WORD_LIMIT);
    if (json_object_get(numbers, name))
        return problem_set(error, PROBLEM_INVALID, "the %s \"%s\" is declared twice", what, name);
    json_t *position = json_integer((json_int_t)json_object_size(numbers));
    return json_object_set_new(numbers, name, position) == 0 || problem_out_of_memory(error);
}

static bool add_node(building *self, const draft_variable *variable, const char *name,
                     problem *error) {
    json_t *numbers = json_object();
    if (json_array_append_new(self->state_numbers, numbers) != 0)
        return problem_out_of_memory(error);
    buffer states = {0};
    bool added = true;
    for (size_t i = 0; added && i < variable->states.count; i++) {
        const char *state = draft_word(self->draft, variable->states, i);
        buffer_append(&states, &state, sizeof state);
        added = enrol(numbers, "state", state, error);
    }
    added = added && buffer_ok(&states, error) &&
            (cairn_network_add_node(self->network, name, CAIRN_NODE_CLASSIFICATION,
                                    BUFFER_ITEMS(const char *, &states),
                                    variable->states.count) == CAIRN_OK ||
             problem_out_of_memory(error));
    buffer_release(&states);
    return added;
}

static bool add_properties(const building *self, const draft_variable *variable, cairn_node *node,
                           problem *error) {
    if (variable->properties.count / 2 > PROPERTY_LIMIT)
        return problem_set(error, PROBLEM_INVALID, "it has more than %d properties",
                           PROPERTY_LIMIT);
    for (size_t i = 0; i < variable->properties.count; i += 2) {
        const char *key = draft_word(self->draft, variable->properties, i);
        const char *value = draft_word(self->draft, variable->properties, i + 1);
        if (*key && !wiring_add_property(node, key, value, error))
            return false;
    }
    return wiring_check(node, error);
}

static bool add_variable(building *self, const draft_variable *variable, const char *name,
                         problem *error) {
    cairn_network *network = self->network;
    self->state_count += variable->states.count;
    if (variable->states.count == 0)
        return problem_set(error, PROBLEM_INVALID, "it has no states");
    if (network->node_count == NETWORK_NODE_LIMIT || self->state_count > NETWORK_STATE_LIMIT)
        return problem_set(error, PROBLEM_INVALID,
                           "a network has at most %d variables, and %d states in all",
                           NETWORK_NODE_LIMIT, NETWORK_STATE_LIMIT);
    return enrol(self->node_numbers, "variable", name, error) &&
           add_node(self, variable, name, error) &&
           add_properties(self, variable, &network->nodes[network->node_count - 1], error);
}

static size_t node_named(const building *self, const char *name) {
    const json_t *position = json_object_get(self->node_numbers, name);
    return position ? (size_t)json_integer_value(position) : CAIRN_NOT_FOUND;
}

static bool set_parents(building *self, const draft_table *table, size_t node, problem *error) {
    cairn_network *network = self->network;
    size_t parents[PARENT_LIMIT];
    double entries = (double)network->nodes[node].state_count;
    if (table->parents.count > PARENT_LIMIT)
        return problem_set(error, PROBLEM_INVALID, "it has more than %d parents", PARENT_LIMIT);
    for (size_t i = 0; i < table->parents.count; i++) {
        const char *name = draft_word(self->draft, table->parents, i);
        parents[i] = node_named(self, name);
        if (parents[i] == CAIRN_NOT_FOUND)
            return problem_set(error, PROBLEM_INVALID, "its parent \"%.200s\" is not declared",
                               name);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (parents[earlier] == parents[i])
                return problem_set(error, PROBLEM_INVALID, "its parent \"%s\" is listed twice",
                                   name);
        entries *= (double)network->nodes[parents[i]].state_count;
    }
    if (entries + (double)network->table_entries > NETWORK_ENTRY_LIMIT)
        return problem_set(error, PROBLEM_INVALID,
                           "its table of %.0f entries takes the network past its limit of %d",
                           entries, NETWORK_ENTRY_LIMIT);
    return cairn_network_set_parents(network, node, parents, table->parents.count) == CAIRN_OK ||
           problem_out_of_memory(error);
}

static bool place_table(building *self, const draft_table *table, size_t node, problem *error) {
    if (node == CAIRN_NOT_FOUND)
        return problem_set(error, PROBLEM_INVALID, "the table is for no declared variable");
    if (self->network->nodes[node].table)
        return problem_set(error, PROBLEM_INVALID, "it has a second table");
    self->table_lines[node] = table->line;
    return set_parents(self, table, node, error);
}

static bool add_tables(building *self, problem *error) {
    const buffer *tables = &self->draft->tables;
    for (size_t i = 0; i < BUFFER_COUNT(draft_table, tables); i++) {
        const draft_table *table = &BUFFER_ITEMS(const draft_table, tables)[i];
        const char *name = draft_word(self->draft, table->child, 0);
        const size_t node = node_named(self, name);
        if (!place_table(self, table, node, error))
            return draft_blame(error, table->line, name);
        if (!draft_fill_table(self->draft, table, self->network, node, self->state_numbers, error))
            return false;
    }
    return true;
}

static bool check_whole(const building *self, const draft_variable *variables, problem *error) {
    const cairn_network *network = self->network;
    for (size_t i = 0; i < network->node_count; i++)
        if (!network->nodes[i].table) {
            problem_set(error, PROBLEM_INVALID, "it has no table");
            return draft_blame(error, variables[i].line, network->nodes[i].name);
        }
    size_t looped;
    if (cairn_network_find_cycle(network, &looped) != CAIRN_OK)
        return problem_out_of_memory(error);
    if (looped == CAIRN_NOT_FOUND)
        return true;
    problem_set(error, PROBLEM_INVALID, "it is its own ancestor, and a network has no cycle");
    return draft_blame(error, self->table_lines[looped], network->nodes[looped].name);
}

static bool build(building *self, problem *error) {
    const draft_variable *variables = BUFFER_ITEMS(const draft_variable, &self->draft->variables);
    const size_t count = BUFFER_COUNT(draft_variable, &self->draft->variables);
    if (count == 0)
        return problem_set(error, PROBLEM_INVALID, "the file declares no variables");
    for (size_t i = 0; i < count; i++) {
        const char *name = draft_word(self->draft, variables[i].name, 0);
        if (!add_variable(self, &variables[i], name, error))
            return draft_blame(error, variables[i].line, name);
    }
    return add_tables(self, error) && check_whole(self, variables, error);
}

cairn_network *draft_build(const network_draft *self, const char *name, problem *error) {
    if (!name)
        name = draft_word(self, self->name, 0);
    building work = {.draft = self,
                     .network = cairn_network_create(*name && is_plain(name) ? name : "unnamed"),
                     .node_numbers = json_object(),
                     .state_numbers = json_array(),
                     .table_lines = calloc(NETWORK_NODE_LIMIT, sizeof(size_t))};
    const bool built = work.network && work.node_numbers && work.state_numbers && work.table_lines
                           ? build(&work, error)
                           : problem_out_of_memory(error);
    json_decref(work.node_numbers);
    json_decref(work.state_numbers);
    free(work.table_lines);
    if (built)
        return work.network;
    cairn_network_destroy(work.network);
    return NULL;
}
