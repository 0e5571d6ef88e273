#include "server/http/multipart.h"

enum { BOUNDARY_LIMIT = 70 };

/* Empty if the type is another, or names none. */
static span boundary_of(span type) {
    if (!span_is_in_any_case(span_trimmed(span_split(&type, ';')), "multipart/form-data"))
        return span_of("");
    while (type.length > 0) {
        span value = span_split(&type, ';');
        if (!span_is_in_any_case(span_trimmed(span_split(&value, '=')), "boundary"))
            continue;
        value = span_trimmed(value);
        if (span_starts_with(value, "\""))
            span_split(&value, '"');
        return span_split(&value, '"');
    }
    return span_of("");
}

/* Moves `rest` past the first `mark`, and gives what came before it. False if there is none. */
static bool take_until(span *rest, const char *mark, span *before) {
    const char *found = memmem(rest->start, rest->length, mark, strlen(mark));
    if (!found)
        return false;
    *before = (span){rest->start, (size_t)(found - rest->start)};
    *rest = (span){found + strlen(mark), rest->length - before->length - strlen(mark)};
    return true;
}

bool multipart_split(const char *content_type, span body, size_t most, buffer *parts,
                     problem *error) {
    const span boundary = boundary_of(span_of(content_type ? content_type : ""));
    if (boundary.length == 0 || boundary.length > BOUNDARY_LIMIT)
        return problem_set(
            error, PROBLEM_MALFORMED,
            "the body must be multipart/form-data with a boundary, as curl -F sends");
    char delimiter[sizeof "\r\n--" + BOUNDARY_LIMIT];
    text_format(delimiter, sizeof delimiter, "\r\n--%.*s", (int)boundary.length, boundary.start);
    span skipped, part;
    /* The first needs no line end before it. */
    if (!take_until(&body, delimiter + 2, &skipped))
        return problem_set(error, PROBLEM_MALFORMED, "the form lacks the boundary that it names");
    for (size_t count = 0; count < most && !span_starts_with(body, "--"); count++) {
        if (!take_until(&body, delimiter, &part))
            return problem_set(error, PROBLEM_MALFORMED, "the form is cut off");
        if (!take_until(&part, "\r\n\r\n", &skipped))
            return problem_set(error, PROBLEM_MALFORMED,
                               "a part of the form has no empty line after its headers");
        buffer_append(parts, &part, sizeof part);
    }
    return buffer_ok(parts, error);
}
