/* Reads back what network_json writes. */
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/formats/network_draft.h"
#include "server/formats/network_wiring.h"

/* The schema reads members in the order of its table, which keeps the runs of words whole. */
typedef struct {
    network_draft *draft;
    draft_variable variable;
    draft_table table;
} node_reading;

static bool add_word(network_draft *draft, draft_run *run, const json_t *value, const char *path,
                     problem *error) {
    if (!json_is_string(value))
        return problem_in_member(error, path, "", "must be text");
    draft_add_word(draft, run, span_of(json_string_value(value)));
    return true;
}

static bool add_words(network_draft *draft, draft_run *run, const json_t *value, const char *path,
                      problem *error) {
    bool sound = json_is_array(value);
    for (size_t i = 0; sound && i < json_array_size(value); i++)
        sound = add_word(draft, run, json_array_get(value, i), path, error);
    return sound || problem_in_member(error, path, "", "must be an array of names");
}

static bool read_name(const json_t *value, const char *path, void *target, problem *error) {
    node_reading *self = target;
    return add_word(self->draft, &self->variable.name, value, path, error);
}

static bool read_states(const json_t *value, const char *path, void *target, problem *error) {
    node_reading *self = target;
    return add_words(self->draft, &self->variable.states, value, path, error);
}

static bool read_parents(const json_t *value, const char *path, void *target, problem *error) {
    node_reading *self = target;
    return add_words(self->draft, &self->table.parents, value, path, error);
}

static bool read_table(const json_t *value, const char *path, void *target, problem *error) {
    node_reading *self = target;
    draft_part part = {.kind = PART_CHILD_FASTEST};
    bool sound = json_is_array(value);
    for (size_t i = 0; sound && i < json_array_size(value); i++) {
        sound = json_is_number(json_array_get(value, i));
        draft_add_number(self->draft, &part.numbers, json_number_value(json_array_get(value, i)));
    }
    draft_add_part(self->draft, &self->table, &part);
    return sound || problem_in_member(error, path, "", "must be an array of numbers");
}

/* As a file of another format would spell it. Whether it makes sense is checked later. */
static bool add_property(node_reading *self, const char *key, const json_t *value, problem *error) {
    buffer text = {0};
    if (json_is_string(value))
        buffer_print(&text, json_string_value(value));
    else if (!json_is_array(value))
        json_write(&text, value);
    for (size_t i = 0; i < json_array_size(value); i++) {
        json_write(&text, json_array_get(value, i));
        buffer_put(&text, ' ');
    }
    draft_add_word(self->draft, &self->variable.properties, span_of(key));
    draft_add_word(self->draft, &self->variable.properties, buffer_span(&text));
    const bool added = buffer_ok(&text, error);
    buffer_release(&text);
    return added;
}

static bool read_kind(const json_t *value, const char *path, void *target, problem *error) {
    (void)path;
    return add_property(target, PROPERTY_KIND, value, error);
}

static bool read_group(const json_t *value, const char *path, void *target, problem *error) {
    if (!json_is_object(value))
        return problem_in_member(error, path, "", "must be an object");
    const char *name;
    json_t *member;
    json_object_foreach((json_t *)value, name, member) {
        const char *key = strcmp(path, "properties") == 0 ? name : wiring_property(path, name);
        if (!key)
            return problem_in_member(error, path, name, "is not a known member");
        if (!json_is_null(member) && !add_property(target, key, member, error))
            return false;
    }
    return true;
}

#define READ_BY(member, reader) .name = (member), .type = SCHEMA_CUSTOM, .read = (reader)

static bool read_node(network_draft *draft, const json_t *value, problem *error) {
    static const schema_member members[] = {{READ_BY("name", read_name), .required = true},
                                            {READ_BY("states", read_states), .required = true},
                                            {READ_BY("parents", read_parents)},
                                            {READ_BY("table", read_table)},
                                            {READ_BY("kind", read_kind)},
                                            {READ_BY("binding", read_group)},
                                            {READ_BY("alert", read_group)},
                                            {READ_BY("gaussian", read_group)},
                                            {READ_BY("properties", read_group)},
                                            {0}};
    node_reading node = {.draft = draft};
    if (!schema_read(members, value, "", &node, error)) {
        const char *name = json_string_value(json_object_get(value, "name"));
        return draft_blame(error, 0, name ? name : "");
    }
    node.table.child = node.variable.name;
    buffer_append(&draft->variables, &node.variable, sizeof node.variable);
    buffer_append(&draft->tables, &node.table, sizeof node.table);
    return true;
}

static bool read_nodes(const json_t *value, const char *path, void *target, problem *error) {
    bool sound = json_is_array(value);
    for (size_t i = 0; sound && i < json_array_size(value); i++) {
        sound = json_is_object(json_array_get(value, i));
        if (sound && !read_node(target, json_array_get(value, i), error))
            return false;
    }
    return sound || problem_in_member(error, path, "", "must be an array of objects");
}

static bool read_title(const json_t *value, const char *path, void *target, problem *error) {
    network_draft *draft = target;
    return add_word(draft, &draft->name, value, path, error);
}

/* Jansson takes a hundred times the text's size for a file of empty objects. These bounds are well
 * above what a network within the limits needs. */
static bool check_bulk(span text, problem *error) {
    size_t containers = 0, values = 0;
    for (size_t i = 0; i < text.length; i++) {
        containers += text.start[i] == '{' || text.start[i] == '[';
        values += text.start[i] == ',';
    }
    return (containers <= 3 * NETWORK_STATE_LIMIT && values <= 2 * NETWORK_ENTRY_LIMIT) ||
           problem_set(error, PROBLEM_INVALID,
                       "the JSON holds more than a network can: its tables have at most %d entries",
                       NETWORK_ENTRY_LIMIT);
}

bool draft_from_json(network_draft *self, span text, problem *error) {
    static const schema_member members[] = {
        {READ_BY("name", read_title)}, {READ_BY("nodes", read_nodes), .required = true}, {0}};
    json_t *document = check_bulk(text, error) ? json_read_object(text, error) : NULL;
    const bool read = document && schema_read(members, document, "", self, error);
    json_decref(document);
    return read;
}
