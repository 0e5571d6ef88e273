/* Matches paths against patterns such as /sessions/{session}/maps/{layer}.{format}. */
#ifndef SERVER_HTTP_PATTERN_H
#define SERVER_HTTP_PATTERN_H

#include "server/base/text.h"

enum { PARAMETER_LIMIT = 4 };

typedef struct {
    size_t count;
    struct {
        span name, value; /* In the pattern, and in the path. */
    } at[PARAMETER_LIMIT];
} path_parameters;

/* A parameter takes at least one character, and stops at a slash or at what follows it in the
 * pattern. */
bool pattern_match(const char *pattern, const char *path, path_parameters *found);

#endif
