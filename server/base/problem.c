#include "server/base/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "server/base/text.h"

bool problem_set(problem *self, problem_kind kind, const char *format, ...) {
    *self = (problem){.kind = kind};
    va_list values;
    va_start(values, format);
    vsnprintf(self->detail, sizeof self->detail, format, values);
    va_end(values);
    text_make_printable(self->detail);
    return false;
}

bool problem_out_of_memory(problem *self) {
    return problem_set(self, PROBLEM_UNAVAILABLE, "out of memory");
}

bool problem_in_member(problem *self, const char *parent, const char *name, const char *complaint,
                       ...) {
    char path[sizeof self->member], words[sizeof self->detail];
    text_format(path, sizeof path, "%s%s%s", parent, *parent && *name ? "." : "", name);
    text_make_printable(path);
    va_list values;
    va_start(values, complaint);
    vsnprintf(words, sizeof words, complaint, values);
    va_end(values);
    problem_set(self, PROBLEM_INVALID, "\"%s\" %s", path, words);
    memcpy(self->member, path, sizeof path);
    return false;
}

bool problem_prefix(problem *self, const char *format, ...) {
    char prefix[sizeof self->detail], cause[sizeof self->detail];
    va_list values;
    va_start(values, format);
    vsnprintf(prefix, sizeof prefix, format, values);
    va_end(values);
    memcpy(cause, self->detail, sizeof cause);
    text_format(self->detail, sizeof self->detail, "%s: %s", prefix, cause);
    text_make_printable(self->detail);
    return false;
}

bool problem_at_line(problem *self, size_t line) {
    self->line = line;
    return problem_prefix(self, "line %zu", line);
}
