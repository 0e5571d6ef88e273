#include "server/base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <strings.h>

#define NO_BREAK_SPACE "\xc2\xa0"

bool span_is_in_any_case(span self, const char *text) {
    return strlen(text) == self.length && strncasecmp(self.start, text, self.length) == 0;
}

bool span_equals_in_any_case(span self, span other) {
    return self.length == other.length && strncasecmp(self.start, other.start, self.length) == 0;
}

bool span_starts_with(span self, const char *prefix) {
    const size_t length = strlen(prefix);
    return self.length >= length && memcmp(self.start, prefix, length) == 0;
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

span span_trimmed(span self) {
    while (self.length > 0) {
        const char *end = self.start + self.length;
        if (is_blank(*self.start))
            self = (span){self.start + 1, self.length - 1};
        else if (is_blank(end[-1]))
            self.length--;
        else if (span_starts_with(self, NO_BREAK_SPACE))
            self = (span){self.start + 2, self.length - 2};
        else if (self.length >= 2 && span_is((span){end - 2, 2}, NO_BREAK_SPACE))
            self.length -= 2;
        else
            break;
    }
    return self;
}

span span_split(span *rest, char separator) {
    const char *found = rest->length ? memchr(rest->start, separator, rest->length) : NULL;
    const span first = {rest->start, found ? (size_t)(found - rest->start) : rest->length};
    const size_t taken = first.length + (found != NULL);
    *rest = (span){rest->start + taken, rest->length - taken};
    return first;
}

bool span_copy(span self, char *out, size_t size) {
    const bool fits = self.length < size && !memchr(self.start, 0, self.length);
    if (fits)
        memcpy(out, self.start, self.length);
    out[fits ? self.length : 0] = 0;
    return fits;
}

bool text_is_name(span text) {
    for (size_t i = 0; i < text.length; i++)
        if (!isalnum((unsigned char)text.start[i]) && text.start[i] != '_' && text.start[i] != '-')
            return false;
    return text.length >= 1 && text.length <= NAME_LIMIT;
}

/* The length of the UTF-8 character that starts the text, or 0 if there is none. */
static size_t character_length(const char *text, size_t available) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > available)
        return 0;
    uint32_t code = bytes[0] & (0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

bool text_is_utf8(span text) {
    for (size_t at = 0; at < text.length;) {
        const size_t length = character_length(text.start + at, text.length - at);
        if (length == 0)
            return false;
        at += length;
    }
    return true;
}

void text_make_printable(char *text) {
    const size_t total = strlen(text);
    for (size_t at = 0; at < total;) {
        const size_t length = character_length(text + at, total - at);
        if (length == 0 || iscntrl((unsigned char)text[at]))
            text[at] = '?';
        at += length ? length : 1;
    }
}

void text_format(char *out, size_t size, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(out, size, format, values);
    va_end(values);
}

int text_choice(const char *const *choices, const char *text) {
    for (int i = 0; text && choices[i]; i++)
        if (strcmp(choices[i], text) == 0)
            return i;
    return -1;
}

int text_choice_in_any_case(const char *const *choices, const char *text) {
    for (int i = 0; text && choices[i]; i++)
        if (span_is_in_any_case(span_trimmed(span_of(text)), choices[i]))
            return i;
    return -1;
}
