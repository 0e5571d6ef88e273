/* Why something failed, in words for the user. A function that can fail takes a `problem *` last,
 * and fills it when it returns false or NULL. */
#ifndef SERVER_BASE_PROBLEM_H
#define SERVER_BASE_PROBLEM_H

#include <stdbool.h>
#include <stddef.h>

#include "server/base/common.h"

/* The values are the HTTP statuses that report them. */
typedef enum {
    PROBLEM_NONE = 0,
    PROBLEM_MALFORMED = 400,
    PROBLEM_UNAUTHENTICATED = 401,
    PROBLEM_FORBIDDEN = 403,
    PROBLEM_NOT_FOUND = 404,
    PROBLEM_WRONG_METHOD = 405,
    PROBLEM_CONFLICT = 409,
    PROBLEM_TOO_LARGE = 413,
    PROBLEM_INVALID = 422,
    PROBLEM_UPGRADE_REQUIRED = 426,
    PROBLEM_TOO_MANY = 429,
    PROBLEM_INTERNAL = 500,
    PROBLEM_UNAVAILABLE = 503,
} problem_kind;

typedef struct {
    problem_kind kind;
    size_t line;      /* In the user's input, from 1; 0 if none. */
    char member[160]; /* The dotted path of the member at fault; empty if none. */
    char detail[640]; /* The whole message, which names the line and member itself. */
} problem;

/* All of these return false, so that a failure is reported and returned in one statement. */
PRINTF_LIKE(3, 4) bool problem_set(problem *self, problem_kind kind, const char *format, ...);
bool problem_out_of_memory(problem *self);

/* Reads "PARENT.NAME COMPLAINT". Either part of the path may be empty. */
PRINTF_LIKE(4, 5)
bool problem_in_member(problem *self, const char *parent, const char *name, const char *complaint,
                       ...);

/* These put context in front of a problem that is already set. */
bool problem_at_line(problem *self, size_t line);
PRINTF_LIKE(2, 3) bool problem_prefix(problem *self, const char *format, ...);

#endif
