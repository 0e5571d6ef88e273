#include "server/formats/network_wiring.h"

#include <math.h>

#include "server/base/decimal.h"
#include "server/base/schema.h"
#include "server/formats/network_draft.h"

const char *const node_kind_names[] = {"classification", "bus", "ability", "data", NULL};

typedef enum { AS_TEXT, AS_NUMBER, AS_LIST } value_shape;

static const struct {
    const char *key, *group, *member;
    value_shape shape;
} known[] = {
    {PROPERTY_PREFIX "source", "binding", "source", AS_TEXT},
    {PROPERTY_PREFIX "bins", "binding", "bins", AS_LIST},
    {PROPERTY_PREFIX "sigma", "binding", "sigma", AS_NUMBER},
    {PROPERTY_PREFIX "alert_state", "alert", "state", AS_TEXT},
    {PROPERTY_PREFIX "alert_above", "alert", "above", AS_NUMBER},
    {PROPERTY_EDGES, "gaussian", "edges", AS_LIST},
    {PROPERTY_MEANS, "gaussian", "means", AS_LIST},
    {PROPERTY_SIGMAS, "gaussian", "sigmas", AS_LIST},
};

static bool find_in_member(node_binding *self, span name) {
    const member_info *member = &record_members[self->member];
    for (self->slot = member->first_slot; self->slot < member->end_slot; self->slot++)
        if (span_is(name, record_slots[self->slot].name))
            return true;
    const bool is_number = self->member == MEMBER_FIELDS || self->member == MEMBER_RANGES;
    const bool possible =
        self->member == MEMBER_VALUES ? name.length > 0 : is_number && text_is_name(name);
    return possible && span_copy(name, self->entry, sizeof self->entry);
}

static bool read_source(const json_t *value, const char *path, void *target, problem *error) {
    node_binding *self = target;
    span name = span_of(json_is_string(value) ? json_string_value(value) : "");
    const span member = span_split(&name, '.');
    for (self->member = 0; self->member < MEMBER_COUNT; self->member++)
        if (span_is(member, record_members[self->member].name) && find_in_member(self, name))
            return true;
    return problem_in_member(error, path, "",
                             "must name one value of a record, such as values.battery, "
                             "fields.gamma, ranges.bow or wheel.v");
}

static bool read_edges(const json_t *value, const char *path, void *target, problem *error) {
    node_binding *self = target;
    self->edge_count = json_array_size(value);
    bool sound = json_is_array(value) && self->edge_count <= BIN_EDGE_LIMIT;
    for (size_t i = 0; sound && i < self->edge_count; i++) {
        const json_t *edge = json_array_get(value, i);
        self->edges[i] = json_number_value(edge);
        sound = json_is_number(edge) && (i == 0 || self->edges[i - 1] < self->edges[i]);
    }
    return sound ||
           problem_in_member(error, path, "", "must be at most %d rising numbers", BIN_EDGE_LIMIT);
}

bool wiring_read_binding(const cairn_node *node, const json_t *value, const char *path,
                         node_binding *out, problem *error) {
    static const schema_member members[] = {
        {.name = "source", .type = SCHEMA_CUSTOM, .read = read_source, .required = true},
        {.name = "bins", .type = SCHEMA_CUSTOM, .read = read_edges},
        {SCHEMA_FIELD(node_binding, sigma, SCHEMA_NUMBER), .low = 0, .high = 1e30},
        {0}};
    *out = (node_binding){0};
    if (!schema_read(members, value, path, out, error))
        return false;
    /* Only `values` can carry text, which needs no bins. */
    const bool by_name = out->member == MEMBER_VALUES && out->edge_count == 0 && out->sigma == 0;
    return by_name || out->edge_count + 1 == node->state_count ||
           problem_in_member(error, path, "bins",
                             "must have %zu edges, for the %zu states of \"%s\"",
                             node->state_count - 1, node->state_count, node->name);
}

typedef struct {
    char state[NETWORK_WORD_LIMIT + 1];
    double above;
} given_threshold;

bool wiring_read_threshold(const cairn_node *node, const json_t *value, const char *path,
                           node_threshold *out, problem *error) {
    static const schema_member members[] = {{SCHEMA_FIELD(given_threshold, state, SCHEMA_TEXT),
                                             .high = NETWORK_WORD_LIMIT, .required = true},
                                            {SCHEMA_FIELD(given_threshold, above, SCHEMA_NUMBER),
                                             .low = 0, .high = 1, .required = true},
                                            {0}};
    given_threshold given;
    if (!schema_read(members, value, path, &given, error))
        return false;
    *out =
        (node_threshold){.state = cairn_node_find_state(node, given.state), .above = given.above};
    return out->state != CAIRN_NOT_FOUND ||
           problem_in_member(error, path, "state", "is \"%s\", which is no state of \"%s\"",
                             given.state, node->name);
}

/* What is no number stays text, for the check to refuse by name. */
static json_t *number_json(span text) {
    decimal number;
    return decimal_parse(text, &number) && isfinite(number.value)
               ? json_real(number.value)
               : json_stringn(text.start, text.length);
}

static json_t *value_json(span text, value_shape shape) {
    if (shape != AS_LIST)
        return shape == AS_TEXT ? json_stringn(text.start, text.length) : number_json(text);
    json_t *list = json_array();
    for (span item = draft_next_item(&text);
         item.length > 0 && json_array_size(list) <= BIN_EDGE_LIMIT; item = draft_next_item(&text))
        json_array_append_new(list, number_json(item));
    return list;
}

json_t *wiring_json(const cairn_node *node, const char *group) {
    json_t *object = NULL;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const char *text = cairn_node_property(node, known[i].key);
        if (!text || strcmp(known[i].group, group) != 0)
            continue;
        object = object ? object : json_object();
        json_object_set_new(object, known[i].member, value_json(span_of(text), known[i].shape));
    }
    return object;
}

const char *wiring_property(const char *group, const char *member) {
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strcmp(known[i].group, group) == 0 && strcmp(known[i].member, member) == 0)
            return known[i].key;
    return NULL;
}

static bool take_own_property(cairn_node *node, const char *key, const char *value,
                              problem *error) {
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strcmp(known[i].key, key) == 0)
            return true;
    if (strcmp(key, PROPERTY_KIND) != 0)
        return problem_set(error, PROBLEM_INVALID, "there is no property \"%.70s\"", key);
    const int kind = text_choice_in_any_case(node_kind_names, value);
    if (kind < 0)
        return problem_set(error, PROBLEM_INVALID,
                           "its kind must be bus, ability, classification or data, not \"%.70s\"",
                           value);
    node->kind = (cairn_node_kind)kind;
    return true;
}

static void append_on_one_line(buffer *out, const char *text) {
    for (; *text; text++)
        buffer_append(out, (unsigned char)*text < ' ' ? " " : text, 1);
    buffer_put(out, 0);
}

bool wiring_add_property(cairn_node *node, const char *key, const char *value, problem *error) {
    if (!text_is_utf8(span_of(key)) || !text_is_utf8(span_of(value)))
        return problem_set(error, PROBLEM_INVALID, "a property is not UTF-8");
    if (span_starts_with(span_of(key), PROPERTY_PREFIX) &&
        !take_own_property(node, key, value, error))
        return false;
    buffer both = {0};
    append_on_one_line(&both, key);
    append_on_one_line(&both, value);
    const bool added =
        !both.failed &&
        cairn_node_set_property(node, both.data, both.data + strlen(key) + 1) == CAIRN_OK;
    buffer_release(&both);
    return added || problem_out_of_memory(error);
}

bool wiring_check(const cairn_node *node, problem *error) {
    json_t *binding = wiring_json(node, "binding"), *alert = wiring_json(node, "alert");
    const bool sound =
        (!binding || wiring_read_binding(node, binding, "binding", &(node_binding){0}, error)) &&
        (!alert || wiring_read_threshold(node, alert, "alert", &(node_threshold){0}, error));
    json_decref(binding);
    json_decref(alert);
    return sound;
}

bool wiring_is_written(const cairn_property *property) {
    return !span_starts_with(span_of(property->key), PROPERTY_PREFIX "gaussian_");
}
