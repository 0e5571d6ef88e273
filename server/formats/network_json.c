#include "server/formats/network_json.h"

#include "server/base/json.h"
#include "server/formats/network_file.h"
#include "server/formats/network_wiring.h"

static json_t *if_whole(json_t *value, size_t size, size_t wanted) {
    if (size == wanted)
        return value;
    json_decref(value);
    return NULL;
}

json_t *numbers_json(const double *numbers, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_real(numbers[i]));
    return if_whole(list, json_array_size(list), count);
}

/* Those of other tools; NULL if there are none. */
static json_t *properties_json(const cairn_node *node) {
    json_t *object = NULL;
    for (size_t i = 0; i < node->property_count; i++) {
        const cairn_property *property = &node->properties[i];
        if (span_starts_with(span_of(property->key), PROPERTY_PREFIX))
            continue;
        object = object ? object : json_object();
        json_object_set_new(object, property->key, json_string(property->value));
    }
    return object;
}

static json_t *node_json(const cairn_network *network, const cairn_node *node, bool with_table) {
    json_t *states = json_array(), *parents = json_array();
    for (size_t i = 0; i < node->state_count; i++)
        json_array_append_new(states, json_string(node->states[i]));
    for (size_t i = 0; i < node->parent_count; i++)
        json_array_append_new(parents, json_string(network->nodes[node->parents[i]].name));
    json_t *table =
        with_table ? numbers_json(node->table, node->row_count * node->state_count) : NULL;
    json_t *shown =
        json_pack("{s:s, s:s, s:o, s:o, s:o*, s:o*, s:o*, s:o*}", "name", node->name, "kind",
                  node_kind_names[node->kind], "states",
                  if_whole(states, json_array_size(states), node->state_count), "parents",
                  if_whole(parents, json_array_size(parents), node->parent_count), "table", table,
                  "binding", wiring_json(node, "binding"), "alert", wiring_json(node, "alert"),
                  "properties", properties_json(node));
    return if_whole(shown, table != NULL, with_table);
}

json_t *network_json(const cairn_network *network, bool with_tables) {
    json_t *nodes = json_array();
    for (size_t i = 0; i < network->node_count; i++)
        json_array_append_new(nodes, node_json(network, &network->nodes[i], with_tables));
    return json_pack("{s:s, s:o}", "name", network->name, "nodes",
                     if_whole(nodes, json_array_size(nodes), network->node_count));
}

void network_write_json(buffer *out, const cairn_network *network) {
    json_t *whole = network_json(network, true);
    json_write(out, whole);
    buffer_put(out, '\n');
    json_decref(whole);
}

json_t *marginals_json(const cairn_network *network, const cairn_query *query) {
    json_t *all = json_object();
    for (size_t n = 0; n < network->node_count; n++) {
        const cairn_node *node = &network->nodes[n];
        const double *marginal = cairn_query_marginal(query, n);
        json_t *states = json_object();
        for (size_t i = 0; i < node->state_count; i++)
            json_object_set_new(states, node->states[i], json_real(marginal[i]));
        json_object_set_new(all, node->name,
                            if_whole(states, json_object_size(states), node->state_count));
    }
    return if_whole(all, json_object_size(all), network->node_count);
}
