#include "server/base/decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/base/calendar.h"

enum { KEPT_DIGITS = 19, LONGEST_NUMBER = 400, EXACT_POWERS = 22 };

static const double powers_of_ten[EXACT_POWERS + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *read_digits(const char *at, const char *end, bool fraction, decimal *number) {
    for (; at < end && is_digit(*at); at++) {
        const bool has_room = number->digits < (uint64_t)powers_of_ten[KEPT_DIGITS - 1];
        if (has_room)
            number->digits = number->digits * 10 + (uint64_t)(*at - '0');
        number->exponent += (int)!has_room - (int)fraction;
    }
    return at;
}

static const char *read_exponent(const char *start, const char *end, decimal *number) {
    if (start == end || (*start != 'e' && *start != 'E'))
        return start;
    const char *at = start + 1;
    const bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (at == end || !is_digit(*at))
        return start;
    int exponent = 0;
    for (; at < end && is_digit(*at); at++)
        exponent = exponent < 10000 ? exponent * 10 + (*at - '0') : exponent;
    number->exponent += negative ? -exponent : exponent;
    return at;
}

static double nearest_double(span text, const decimal *number) {
    /* Both operands are exact, so the one rounding of the product or quotient is the right one. */
    if (number->digits < UINT64_C(1) << 53 && abs(number->exponent) <= EXACT_POWERS) {
        const double digits = *text.start == '-' ? -(double)number->digits : (double)number->digits;
        return number->exponent < 0 ? digits / powers_of_ten[-number->exponent]
                                    : digits * powers_of_ten[number->exponent];
    }
    char terminated[LONGEST_NUMBER + 1];
    span_copy(text, terminated, sizeof terminated);
    return strtod(terminated, NULL);
}

size_t decimal_read(span text, decimal *number) {
    const char *end = text.start + (text.length < LONGEST_NUMBER ? text.length : LONGEST_NUMBER);
    const char *first =
        text.start + (text.length > 0 && (*text.start == '-' || *text.start == '+'));
    *number = (decimal){0};
    const char *at = read_digits(first, end, false, number);
    const bool has_point = at < end && *at == '.';
    if (has_point)
        at = read_digits(at + 1, end, true, number);
    if (at - first == has_point)
        return 0;
    text.length = (size_t)(read_exponent(at, end, number) - text.start);
    number->value = nearest_double(text, number);
    return text.length;
}

bool decimal_parse(span text, decimal *number) {
    return text.length > 0 && decimal_read(text, number) == text.length;
}

bool decimal_parse_special(span text, double *value) {
    const bool negative = span_starts_with(text, "-"),
               has_sign = negative || span_starts_with(text, "+");
    const span word = {text.start + has_sign, text.length - has_sign};
    *value = negative ? -INFINITY : INFINITY;
    if (span_is_in_any_case(word, "inf") || span_is_in_any_case(word, "infinity"))
        return true;
    *value = NAN;
    return span_is_in_any_case(word, "nan") || span_is_in_any_case(text, "null");
}

bool decimal_to_time(const decimal *number, cairn_time *t) {
    if (!(fabs(number->value) <= TIME_LIMIT))
        return false;
    const int shift = number->exponent + 6;
    uint64_t microseconds = 0;
    if (number->digits > 0 && shift >= 0)
        microseconds = number->digits * (uint64_t)powers_of_ten[shift];
    else if (number->digits > 0 && -shift <= KEPT_DIGITS)
        microseconds = (number->digits / (uint64_t)powers_of_ten[-shift - 1] + 5) / 10;
    *t = number->value < 0 ? -(cairn_time)microseconds : (cairn_time)microseconds;
    return true;
}

bool time_parse(span text, cairn_time *t) {
    decimal number;
    return decimal_parse(text, &number) ? decimal_to_time(&number, t) : calendar_parse(text, t);
}

bool decimal_as_millionths(double value, int64_t *millionths) {
    if (!(fabs(value) < 4e9))
        return false;
    *millionths = (int64_t)(value * 1e6 + copysign(0.5, value));
    return (double)*millionths / 1e6 == value;
}

static void write_millionths(buffer *out, int64_t millionths) {
    char text[32];
    char *end = text + sizeof text, *at = end;
    uint64_t rest = (uint64_t)llabs(millionths);
    int places = 6;
    for (; places > 0 && rest % 10 == 0; places--)
        rest /= 10;
    for (int written = 0; rest > 0 || written <= places; written++) {
        if (written == places && places > 0)
            *--at = '.';
        *--at = (char)('0' + rest % 10);
        rest /= 10;
    }
    if (millionths < 0)
        *--at = '-';
    buffer_append(out, at, (size_t)(end - at));
}

void decimal_write(buffer *out, double value) {
    int64_t millionths;
    if (decimal_as_millionths(value, &millionths)) {
        write_millionths(out, millionths);
        return;
    }
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        text_format(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    buffer_print(out, text);
}

void time_write(buffer *out, cairn_time t) {
    write_millionths(out, t);
}
