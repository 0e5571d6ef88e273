#include "server/base/json.h"

#include <math.h>

#include "server/base/decimal.h"

void json_write_text(buffer *out, span text) {
    buffer_put(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.start[i];
        if (c == '"' || c == '\\')
            buffer_put(out, '\\');
        if ((unsigned char)c < ' ')
            buffer_printf(out, "\\u%04x", (unsigned)c);
        else
            buffer_put(out, c);
    }
    buffer_put(out, '"');
}

static void write_array(buffer *out, const json_t *array) {
    buffer_put(out, '[');
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (i > 0)
            buffer_put(out, ',');
        json_write(out, json_array_get(array, i));
    }
    buffer_put(out, ']');
}

static void write_object(buffer *out, const json_t *object) {
    const char *key, *separator = "";
    json_t *member;
    buffer_put(out, '{');
    json_object_foreach((json_t *)object, key, member) {
        buffer_print(out, separator);
        json_write_text(out, span_of(key));
        buffer_put(out, ':');
        json_write(out, member);
        separator = ",";
    }
    buffer_put(out, '}');
}

void json_write(buffer *out, const json_t *value) {
    if (!value)
        out->failed = true;
    else if (json_is_object(value))
        write_object(out, value);
    else if (json_is_array(value))
        write_array(out, value);
    else if (json_is_string(value))
        json_write_text(out, (span){json_string_value(value), json_string_length(value)});
    else if (json_is_integer(value))
        buffer_printf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        decimal_write(out, json_real_value(value));
    else
        buffer_print(out, json_is_null(value) ? "null" : json_is_true(value) ? "true" : "false");
}

json_t *json_read_object(span text, problem *error) {
    json_error_t cause;
    if (span_trimmed(text).length == 0)
        text = span_of("{}");
    json_t *value = json_loadb(text.start, text.length, JSON_REJECT_DUPLICATES, &cause);
    if (!value) {
        problem_set(error, PROBLEM_MALFORMED, "not valid JSON: %s", cause.text);
        problem_at_line(error, cause.line > 0 ? (size_t)cause.line : 1);
    } else if (!json_is_object(value)) {
        problem_set(error, PROBLEM_INVALID, "a JSON object is expected, not an array");
        json_decref(value);
        return NULL;
    }
    return value;
}

json_t *json_time(cairn_time t) {
    return t == CAIRN_DAWN || t == CAIRN_NEVER ? json_null() : json_real(cairn_seconds(t));
}

double estimate_rounded(double value) {
    return fabs(value) < 1e9 ? round(value * 1e6) / 1e6 : value;
}

json_t *json_estimate(double value) {
    return isfinite(value) ? json_real(estimate_rounded(value)) : json_null();
}

void json_drop_nulls(json_t *value) {
    const char *key;
    json_t *member;
    void *next;
    json_object_foreach_safe(value, next, key, member) {
        if (json_is_null(member))
            json_object_del(value, key);
        else
            json_drop_nulls(member);
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        json_drop_nulls(json_array_get(value, i));
}

json_t *json_point(double x, double y) {
    return json_pack("[o, o]", json_estimate(x), json_estimate(y));
}
