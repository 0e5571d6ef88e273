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

size_t json_comment_length(span text) {
    if (text.length == 0 || (*text.start != '/' && *text.start != '`'))
        return 0;
    if (span_starts_with(text, "/*")) {
        const char *end = memmem(text.start + 2, text.length - 2, "*/", 2);
        return end ? (size_t)(end - text.start) + 2 : text.length;
    }
    size_t length = 0;
    if (span_starts_with(text, "//") || span_starts_with(text, "```"))
        while (length < text.length && text.start[length] != '\n' && text.start[length] != '\r')
            length++;
    return length;
}

span json_after_comments(span text) {
    size_t length = 0;
    do {
        text = span_trimmed((span){text.start + length, text.length - length});
        length = json_comment_length(text);
    } while (length > 0);
    return text;
}

static size_t string_length(span text) {
    size_t at = 1;
    while (at < text.length && text.start[at] != '"')
        at += text.start[at] == '\\' ? 2 : 1;
    return at + 1;
}

/* Blanks comments and last commas, and keeps the lines where they are. */
static void mend(char *text, size_t size) {
    char before = '[';
    for (size_t at = 0; at < size;) {
        const span rest = {text + at, size - at};
        size_t blank = json_comment_length(rest);
        if (text[at] == ',' && !strchr("[{,", before)) {
            const span next = json_after_comments((span){rest.start + 1, rest.length - 1});
            blank = span_starts_with(next, "]") || span_starts_with(next, "}");
        }
        if (blank == 0 && (unsigned char)text[at] > ' ')
            before = text[at];
        if (blank == 0)
            at += text[at] == '"' ? string_length(rest) : 1;
        for (; blank > 0; blank--, at++)
            text[at] = text[at] == '\n' ? '\n' : ' ';
    }
}

static json_t *load(span text, json_error_t *cause) {
    json_t *value = json_loadb(text.start, text.length, JSON_REJECT_DUPLICATES, cause);
    if (value)
        return value;
    buffer copy = {0};
    buffer_append(&copy, text.start, text.length);
    if (copy.data && !copy.failed) {
        mend(copy.data, copy.size);
        value = json_loadb(copy.data, copy.size, JSON_REJECT_DUPLICATES, cause);
    }
    buffer_release(&copy);
    return value;
}

static const char *fault_of(const json_error_t *cause) {
    if (json_error_code(cause) == json_error_invalid_utf8)
        return "the text is not UTF-8; save the file as UTF-8";
    return json_error_code(cause) == json_error_null_character ? "text may not hold a NUL character"
                                                               : cause->text;
}

json_t *json_read_object(span text, problem *error) {
    json_error_t cause = {0}; /* Jansson leaves it unset where an allocation fails. */
    if (span_trimmed(text).length == 0)
        text = span_of("{}");
    json_t *value = load(text, &cause);
    if (!value && (!*cause.text || json_error_code(&cause) == json_error_out_of_memory)) {
        problem_out_of_memory(error);
    } else if (!value) {
        problem_set(error, PROBLEM_MALFORMED, "not valid JSON: %s", fault_of(&cause));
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
