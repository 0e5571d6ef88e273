/* JSON tokens, read straight from text with no tree.
 *
 * Telemetry does not go through Jansson, which refuses the Infinity and NaN that Python writes,
 * loses the digits of a time, and would spend most of an uplink's time allocating. */
#ifndef SERVER_FORMATS_JSON_SCANNER_H
#define SERVER_FORMATS_JSON_SCANNER_H

#include "server/base/decimal.h"

typedef struct {
    const char *at, *end;
    buffer *unescaped; /* Holds the last string that had escapes. */
    bool ran_out;      /* A failure was for lack of text, and more might mend it. */
    problem *error;
} json_scanner;

typedef enum {
    TOKEN_NUMBER, /* Also Infinity, -Infinity and NaN. */
    TOKEN_TEXT,
    TOKEN_NULL,
    TOKEN_TRUE,
    TOKEN_FALSE,
    TOKEN_OBJECT, /* These two are only the opening bracket. */
    TOKEN_ARRAY,
} token_type;

typedef struct {
    token_type type;
    decimal number;
    span text; /* Holds until the next string is read. */
} json_token;

/* Skips white space, and gives the next character without taking it; 0 at the end. */
static inline char scanner_peek(json_scanner *self) {
    for (; self->at < self->end; self->at++)
        if (*self->at != ' ' && *self->at != '\n' && *self->at != '\r' && *self->at != '\t')
            return *self->at;
    return 0;
}

bool scanner_value(json_scanner *self, json_token *token);

/* Steps through an array or object whose opening bracket has been read. `*index` starts at 0 and
 * counts items. `*more` turns false at the closing bracket. */
bool scanner_next_item(json_scanner *self, size_t *index, bool *more);
bool scanner_next_member(json_scanner *self, size_t *index, span *name, bool *more);

/* Fails with "EXPECTED is expected", and shows what stands there instead. */
bool scanner_expected(json_scanner *self, const char *expected);

#endif
