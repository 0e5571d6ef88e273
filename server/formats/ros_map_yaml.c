#include "server/formats/ros_map_yaml.h"

#include <yaml.h>

#include "server/base/decimal.h"
#include "server/formats/input.h"

#define ANGLE_LIMIT 1e6

enum { DEPTH_LIMIT = 32 };

/* A key's value. */
typedef struct {
    yaml_document_t *document;
    const char *key;
    const yaml_node_t *node;
} setting;

typedef bool setting_reader(setting given, ros_map *map, problem *error);

/* Empty for a list or a mapping. */
static span text_of(const yaml_node_t *node) {
    return node->type == YAML_SCALAR_NODE
               ? span_trimmed(
                     (span){(const char *)node->data.scalar.value, node->data.scalar.length})
               : span_of("");
}

static int choice_of(setting given, const char *const *choices) {
    for (int i = 0; choices[i]; i++)
        if (span_is_in_any_case(text_of(given.node), choices[i]))
            return i;
    return -1;
}

static bool read_number(setting given, double least, double most, double *value, problem *error) {
    const span text = text_of(given.node);
    decimal number;
    if (!decimal_parse(text, &number) || number.value < least || number.value > most)
        return problem_in_member(error, given.key, "",
                                 "must be a number from %.15g to %.15g, not \"%.*s\"", least, most,
                                 SPAN_SHOWN(text));
    *value = number.value;
    return true;
}

static bool read_image(setting given, ros_map *map, problem *error) {
    const span name = text_of(given.node);
    return (name.length > 0 && text_is_utf8(name) &&
            span_copy(name, map->image, sizeof map->image)) ||
           problem_in_member(error, given.key, "", "must be a file name of at most %zu bytes",
                             sizeof map->image - 1);
}

static bool read_resolution(setting given, ros_map *map, problem *error) {
    return read_number(given, 0.0001, 100, &map->picture.resolution, error);
}

static bool read_origin(setting given, ros_map *map, problem *error) {
    static const char *const names[] = {"origin.x", "origin.y", "origin.yaw"};
    static const double limits[] = {COORDINATE_LIMIT, COORDINATE_LIMIT, ANGLE_LIMIT};
    cairn_pose *origin = &map->picture.origin;
    double *const values[] = {&origin->x, &origin->y, &origin->theta};
    const yaml_node_t *list = given.node;
    if (list->type != YAML_SEQUENCE_NODE ||
        list->data.sequence.items.top - list->data.sequence.items.start != COUNT_OF(values))
        return problem_in_member(error, given.key, "", "must be a list of three: [x, y, yaw]");
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        given.key = names[i];
        given.node = yaml_document_get_node(given.document, list->data.sequence.items.start[i]);
        if (!read_number(given, -limits[i], limits[i], values[i], error))
            return false;
    }
    return true;
}

static bool read_negate(setting given, ros_map *map, problem *error) {
    static const char *const spellings[] = {"0",   "1",   "false", "true", "no",
                                            "yes", "off", "on",    NULL};
    const int choice = choice_of(given, spellings);
    map->negate = choice % 2 == 1;
    return choice >= 0 || problem_in_member(error, given.key, "", "must be 0, 1, true or false");
}

static bool read_occupied_thresh(setting given, ros_map *map, problem *error) {
    return read_number(given, 0, 1, &map->occupied_above, error);
}

static bool read_free_thresh(setting given, ros_map *map, problem *error) {
    return read_number(given, 0, map->occupied_above, &map->free_below, error);
}

static bool read_mode(setting given, ros_map *map, problem *error) {
    static const char *const modes[] = {"trinary", "scale", "raw", NULL};
    const int choice = choice_of(given, modes);
    if (choice < 0)
        return problem_in_member(error, given.key, "", "must be trinary, scale or raw");
    map->mode = (ros_map_mode)choice;
    return true;
}

/* Leaves the node NULL if the key is absent. */
static bool find_setting(setting *wanted, const yaml_node_t *root, problem *error) {
    for (const yaml_node_pair_t *pair = root->data.mapping.pairs.start;
         pair < root->data.mapping.pairs.top; pair++) {
        const yaml_node_t *key = yaml_document_get_node(wanted->document, pair->key);
        if (!span_is(text_of(key), wanted->key))
            continue;
        if (wanted->node) {
            problem_in_member(error, wanted->key, "", "is given twice");
            return problem_at_line(error, key->start_mark.line + 1);
        }
        wanted->node = yaml_document_get_node(wanted->document, pair->value);
    }
    return true;
}

static bool read_settings(yaml_document_t *document, ros_map *map, problem *error) {
    static const struct {
        const char *key;
        setting_reader *read;
        bool required;
    } known[] = {{"image", read_image, true},
                 {"resolution", read_resolution, true},
                 {"origin", read_origin, true},
                 {"negate", read_negate, true},
                 {"occupied_thresh", read_occupied_thresh, true},
                 {"free_thresh", read_free_thresh, true},
                 {"mode", read_mode, false}};
    const yaml_node_t *root = yaml_document_get_root_node(document);
    if (!root || root->type != YAML_MAPPING_NODE)
        return problem_set(error, PROBLEM_INVALID, "it must hold keys, as in \"image: map.pgm\"");
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        setting given = {document, known[i].key, NULL};
        if (!find_setting(&given, root, error))
            return false;
        if (!given.node && known[i].required)
            return problem_in_member(error, given.key, "", "is missing");
        if (given.node && !known[i].read(given, map, error))
            return problem_at_line(error, given.node->start_mark.line + 1);
    }
    return true;
}

static bool refuse_syntax(const yaml_parser_t *parser, problem *error) {
    if (parser->error == YAML_MEMORY_ERROR)
        return problem_out_of_memory(error);
    problem_set(error, PROBLEM_MALFORMED, "%s%s%s", parser->problem, parser->context ? " " : "",
                parser->context ? parser->context : "");
    return parser->error != YAML_READER_ERROR &&
           problem_at_line(error, parser->problem_mark.line + 1);
}

/* libyaml sets no limit of its own, and its time grows with the square of the depth. */
static bool check_depth(yaml_parser_t *parser, ros_map *map, problem *error) {
    (void)map;
    for (int depth = 0; depth <= DEPTH_LIMIT;) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event))
            return refuse_syntax(parser, error);
        const yaml_event_type_t type = event.type;
        yaml_event_delete(&event);
        if (type == YAML_DOCUMENT_END_EVENT || type == YAML_STREAM_END_EVENT)
            return true;
        depth += type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT;
        depth -= type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT;
    }
    return problem_set(error, PROBLEM_MALFORMED, "it is nested more than %d deep", DEPTH_LIMIT);
}

static bool load(yaml_parser_t *parser, ros_map *map, problem *error) {
    yaml_document_t document;
    if (!yaml_parser_load(parser, &document))
        return refuse_syntax(parser, error);
    const bool read = read_settings(&document, map, error);
    yaml_document_delete(&document);
    return read;
}

static bool parse(span text, bool (*pass)(yaml_parser_t *parser, ros_map *map, problem *error),
                  ros_map *map, problem *error) {
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return problem_out_of_memory(error);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text.start, text.length);
    const bool passed = pass(&parser, map, error);
    yaml_parser_delete(&parser);
    return passed;
}

/* libyaml refuses a comment in another code page, which map_server passes over. No number can be
 * misread for it, and the image's name is only shown. */
static span with_foreign_bytes_masked(buffer *text) {
    if (!text_is_utf8(buffer_span(text)))
        for (size_t i = 0; i < text->size; i++)
            if ((unsigned char)text->data[i] >= 0x80)
                text->data[i] = '?';
    return buffer_span(text);
}

static bool check_size(size_t size, problem *error) {
    return size <= ROS_MAP_YAML_LIMIT ||
           problem_set(error, PROBLEM_TOO_LARGE, "it is larger than %zu KiB",
                       ROS_MAP_YAML_LIMIT / KIB);
}

bool ros_map_read_yaml(span file, ros_map *self, problem *error) {
    input *in = check_size(file.length, error) ? input_from_memory(file, MIB, error) : NULL;
    buffer text = {0};
    const bool read = in && input_read_all(in, &text, error) && check_size(text.size, error) &&
                      parse(with_foreign_bytes_masked(&text), check_depth, self, error) &&
                      parse(buffer_span(&text), load, self, error);
    buffer_release(&text);
    input_close(in);
    return read;
}
