/* Numbers and times to and from text: exact, and quick for the short decimals that rovers send. */
#ifndef SERVER_BASE_DECIMAL_H
#define SERVER_BASE_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

#include "core/base/time.h"
#include "server/base/buffer.h"

/* Seconds. Beyond it a time is surely in milliseconds or finer, by mistake. */
#define TIME_LIMIT 1e12

typedef struct {
    double value;    /* Correctly rounded; infinite on overflow. */
    uint64_t digits; /* The first 19 digits, which times 10^exponent give the magnitude. */
    int exponent;
} decimal;

/* Reads the number that starts `text`; returns its length, or 0 if there is none. */
size_t decimal_read(span text, decimal *number);

/* Whether all of `text` is one number. */
bool decimal_parse(span text, decimal *number);

/* Reads the ways that programs spell what is not a finite number. */
bool decimal_parse_special(span text, double *value);

/* Rounds seconds to the microsecond, from the digits as written. False beyond TIME_LIMIT. */
bool decimal_to_time(const decimal *number, cairn_time *t);

/* Reads all of `text` as seconds, or as an ISO 8601 date and time (UTC if it names no zone). */
bool time_parse(span text, cairn_time *t);

/* Whether `value` is exactly what millionths / 1e6 rounds to. */
bool decimal_as_millionths(double value, int64_t *millionths);

/* The shortest text that reads back as the finite `value`. */
void decimal_write(buffer *out, double value);

void time_write(buffer *out, cairn_time t);

#endif
