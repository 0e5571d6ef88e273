#include "server/base/schema.h"

#include <math.h>

#include "server/base/buffer.h"

enum { PATH_SIZE = 160 };

static bool read_number(const schema_member *member, const json_t *value, const char *path,
                        void *target, problem *error) {
    const bool whole = member->type == SCHEMA_INTEGER;
    const double number = json_number_value(value);
    if (!json_is_number(value) || number < member->low || number > member->high ||
        (whole && number != floor(number)))
        return problem_in_member(error, path, "", "must be a %snumber from %g to %g%s",
                                 whole ? "whole " : "", member->low, member->high,
                                 json_is_string(value) ? ", with no quotes" : "");
    if (whole)
        *(int *)target = (int)number;
    else
        *(double *)target = number;
    return true;
}

static bool read_text(const schema_member *member, const json_t *value, const char *path,
                      char *target, problem *error) {
    const span text = {json_string_value(value), json_string_length(value)};
    if (member->type == SCHEMA_NAME)
        return (json_is_string(value) && text_is_name(text) &&
                span_copy(text, target, NAME_SIZE)) ||
               problem_in_member(error, path, "", "must be " NAME_RULE);
    return (json_is_string(value) && span_copy(text, target, (size_t)member->high + 1)) ||
           problem_in_member(error, path, "", "must be text of at most %g bytes", member->high);
}

static bool read_choice(const schema_member *member, const json_t *value, const char *path,
                        int *target, problem *error) {
    *target = text_choice(member->choices, json_string_value(value));
    if (*target >= 0)
        return true;
    buffer choices = {0};
    for (size_t i = 0; member->choices[i]; i++)
        buffer_printf(&choices, "%s\"%s\"", i ? ", " : "", member->choices[i]);
    problem_in_member(error, path, "", "must be one of %s", buffer_text(&choices));
    buffer_release(&choices);
    return false;
}

static bool read_member(const schema_member *member, const json_t *value, const char *path,
                        void *target, problem *error) {
    switch (member->type) {
    case SCHEMA_NUMBER:
    case SCHEMA_INTEGER:
        return read_number(member, value, path, target, error);
    case SCHEMA_BOOLEAN:
        *(bool *)target = json_is_true(value);
        return json_is_boolean(value) ||
               problem_in_member(error, path, "", "must be true or false");
    case SCHEMA_TEXT:
    case SCHEMA_NAME:
        return read_text(member, value, path, target, error);
    case SCHEMA_CHOICE:
        return read_choice(member, value, path, target, error);
    case SCHEMA_OBJECT:
        return schema_read(member->members, value, path, target, error);
    case SCHEMA_CUSTOM:
        break;
    }
    return member->read(value, path, target, error);
}

static bool check_known(const schema_member *members, const char *path, const char *key,
                        problem *error) {
    for (const schema_member *member = members; member->name; member++)
        if (strcmp(member->name, key) == 0)
            return true;
    buffer known = {0};
    for (const schema_member *member = members; member->name; member++)
        buffer_list_add(&known, member->name);
    problem_in_member(error, path, key, "is not a known member; use %s", buffer_text(&known));
    buffer_release(&known);
    return false;
}

/* Whoever reads the description back then meets one spelling. A "kind" must be exact, since its
 * reader has already picked the other members' defaults by it. */
static void respell_choice(const schema_member *member, json_t *value) {
    if (member->type != SCHEMA_CHOICE || strcmp(member->name, "kind") == 0)
        return;
    const int meant = text_choice_in_any_case(member->choices, json_string_value(value));
    if (meant >= 0 && strcmp(member->choices[meant], json_string_value(value)) != 0)
        json_string_set(value, member->choices[meant]);
}

bool schema_has(const json_t *object, const char *name) {
    const json_t *value = json_object_get(object, name);
    return value && !json_is_null(value);
}

bool schema_read(const schema_member *members, const json_t *object, const char *path, void *target,
                 problem *error) {
    if (!json_is_object(object))
        return problem_in_member(error, path, "", "must be an object");
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)object, key, value) {
        if (!check_known(members, path, key, error))
            return false;
    }
    for (const schema_member *member = members; member->name; member++) {
        char inner[PATH_SIZE];
        text_format(inner, sizeof inner, "%s%s%s", path, *path ? "." : "", member->name);
        const bool given = schema_has(object, member->name);
        if (!given && member->required)
            return problem_in_member(error, inner, "", "is required");
        respell_choice(member, json_object_get(object, member->name));
        if (given && !read_member(member, json_object_get(object, member->name), inner,
                                  (char *)target + member->offset, error))
            return false;
    }
    return true;
}

static bool read_named_items(const schema_list *list, const json_t *object, const char *path,
                             char *item, problem *error) {
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)object, key, value) {
        char inner[PATH_SIZE];
        text_format(inner, sizeof inner, "%s.%s", path, key);
        if (!text_is_name(span_of(key)))
            return problem_in_member(error, inner, "", "must be named with " NAME_RULE);
        if (!list->read_item(value, inner, item, error))
            return false;
        text_format(item, NAME_SIZE, "%s", key);
        item += list->item_size;
    }
    return true;
}

bool schema_read_list(const schema_list *list, const json_t *value, const char *path, void *items,
                      size_t *count, problem *error) {
    *count = list->named ? json_object_size(value) : json_array_size(value);
    if (!(list->named ? json_is_object(value) : json_is_array(value)) || *count > list->limit)
        return problem_in_member(error, path, "", "must be an %s of at most %zu items",
                                 list->named ? "object" : "array", list->limit);
    if (list->named)
        return read_named_items(list, value, path, items, error);
    for (size_t i = 0; i < *count; i++) {
        char inner[PATH_SIZE];
        text_format(inner, sizeof inner, "%s[%zu]", path, i);
        if (!list->read_item(json_array_get(value, i), inner, (char *)items + i * list->item_size,
                             error))
            return false;
    }
    return true;
}

bool schema_read_pair(const json_t *value, const char *path, void *target, problem *error) {
    const json_t *x = json_array_get(value, 0), *y = json_array_get(value, 1);
    const double pair[2] = {json_number_value(x), json_number_value(y)};
    if (json_array_size(value) != 2 || !json_is_number(x) || !json_is_number(y) ||
        fmax(fabs(pair[0]), fabs(pair[1])) > COORDINATE_LIMIT)
        return problem_in_member(error, path, "", "must be [x, y], each within %g m",
                                 COORDINATE_LIMIT);
    memcpy(target, pair, sizeof pair);
    return true;
}

json_t *schema_with_defaults(const schema_member *members, const json_t *given, const void *read) {
    json_t *shown = json_deep_copy(given);
    for (const schema_member *member = members; member->name; member++) {
        const void *field = (const char *)read + member->offset;
        if (schema_has(given, member->name))
            continue;
        if (member->type == SCHEMA_NUMBER)
            json_object_set_new(shown, member->name, json_real(*(const double *)field));
        else if (member->type == SCHEMA_CHOICE)
            json_object_set_new(shown, member->name,
                                json_string(member->choices[*(const int *)field]));
    }
    return shown;
}
