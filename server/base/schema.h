/* Reads a JSON object into a struct by a table of its members, refusing unknown ones by name.
 * A member that is absent or null leaves its field as it was, so the caller sets defaults first. */
#ifndef SERVER_BASE_SCHEMA_H
#define SERVER_BASE_SCHEMA_H

#include <jansson.h>
#include <stddef.h>

#include "server/base/problem.h"

typedef enum {
    SCHEMA_NUMBER,  /* double, within [low, high] */
    SCHEMA_INTEGER, /* int, within [low, high] */
    SCHEMA_BOOLEAN, /* bool */
    SCHEMA_TEXT,    /* char[high + 1] */
    SCHEMA_NAME,    /* char[NAME_SIZE], following NAME_RULE */
    SCHEMA_CHOICE,  /* an enum: the position in `choices` */
    SCHEMA_OBJECT,  /* a struct, read by `members` */
    SCHEMA_CUSTOM,  /* whatever `read` makes of it */
} schema_type;

/* `path` names the value in messages. */
typedef bool schema_reader(const json_t *value, const char *path, void *target, problem *error);

/* A table ends with a NULL name. */
typedef struct schema_member {
    const char *name;
    schema_type type;
    bool required;
    size_t offset;
    double low, high;
    const char *const *choices;
    const struct schema_member *members;
    schema_reader *read;
} schema_member;

/* The first three columns of a row, for a member that is named as its field is. */
#define SCHEMA_FIELD(owner, field, kind)                                                           \
    .name = #field, .type = (kind), .offset = offsetof(owner, field)

/* The same for a member whose field has another name, or lies deeper. */
#define SCHEMA_NESTED(owner, text, field, kind)                                                    \
    .name = (text), .type = (kind), .offset = offsetof(owner, field)

#define SCHEMA_COORDINATES .low = -COORDINATE_LIMIT, .high = COORDINATE_LIMIT

/* `path` is empty for a whole document. */
bool schema_read(const schema_member *members, const json_t *object, const char *path, void *target,
                 problem *error);

/* Reads an array, or an object whose keys are names, into `items`; `count` says how many. */
typedef struct {
    schema_reader *read_item;
    size_t item_size, limit;
    bool named; /* An object. Each item then starts with char[NAME_SIZE], which gets its key. */
} schema_list;

bool schema_read_list(const schema_list *list, const json_t *value, const char *path, void *items,
                      size_t *count, problem *error);

/* Reads [x, y] into two doubles. */
bool schema_read_pair(const json_t *value, const char *path, void *target, problem *error);

/* A copy of `given`, plus the numbers and choices that it left out, taken from `read`. */
json_t *schema_with_defaults(const schema_member *members, const json_t *given, const void *read);

/* Whether the object has the member, and it is not null. */
bool schema_has(const json_t *object, const char *name);

#endif
