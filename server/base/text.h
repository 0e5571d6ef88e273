/* Names, UTF-8 and bounded strings. */
#ifndef SERVER_BASE_TEXT_H
#define SERVER_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "server/base/common.h"

enum { NAME_LIMIT = 64, NAME_SIZE = NAME_LIMIT + 1 };

#define NAME_RULE "1 to 64 letters, digits, '_' or '-'"

/* Part of a longer text; not terminated. */
typedef struct {
    const char *start;
    size_t length;
} span;

/* The arguments for "%.*s", cut short so that a message stays readable. */
#define SPAN_SHOWN(text) (int)((text).length < 70 ? (text).length : 70), (text).start

static inline span span_of(const char *text) {
    return (span){text, strlen(text)};
}

static inline bool span_is(span self, const char *text) {
    return strlen(text) == self.length && memcmp(self.start, text, self.length) == 0;
}

bool span_is_in_any_case(span self, const char *text);
bool span_equals_in_any_case(span self, span other);
bool span_starts_with(span self, const char *prefix);

/* Without surrounding spaces, tabs, line ends and no-break spaces. */
span span_trimmed(span self);

/* Removes and returns what comes before the first `separator`, or everything. */
span span_split(span *rest, char separator);

/* Copies and terminates; false, leaving `out` empty, if it does not fit or holds a NUL. */
bool span_copy(span self, char *out, size_t size);

/* Whether it may name a session, rover, sensor or field: see NAME_RULE. */
bool text_is_name(span text);

static inline const char *text_or_null(const char *text) {
    return *text ? text : NULL;
}

bool text_is_utf8(span text);

/* Replaces control characters and whatever is not UTF-8 with '?'. */
void text_make_printable(char *text);

/* snprintf, where cutting the result short is intended. */
PRINTF_LIKE(3, 4) void text_format(char *out, size_t size, const char *format, ...);

/* The position of `text` in a list that ends with NULL, or -1. */
int text_choice(const char *const *choices, const char *text);

/* The same, as people type: in any case, and perhaps between spaces. */
int text_choice_in_any_case(const char *const *choices, const char *text);

#endif
