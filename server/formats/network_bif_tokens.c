#include "server/formats/network_bif_tokens.h"

static void skip(bif_tokens *self, size_t count) {
    for (size_t i = 0; i < count; i++)
        self->line += self->rest.start[i] == self->line_end;
    self->rest = (span){self->rest.start + count, self->rest.length - count};
}

static span from(span text, size_t offset) {
    return (span){text.start + offset, text.length - offset};
}

static bool starts_comment(span text) {
    return text.length >= 2 && text.start[0] == '/' &&
           (text.start[1] == '/' || text.start[1] == '*');
}

/* The length of the separator that starts `text`. */
static size_t gap_at(span text) {
    if (text.length == 0)
        return 0;
    if ((unsigned char)text.start[0] <= ' ' || text.start[0] == ',' || text.start[0] == '|')
        return 1;
    return text.length >= 2 && text.start[0] == '\xc2' && text.start[1] == '\xa0' ? 2 : 0;
}

static void skip_gaps(bif_tokens *self) {
    while (gap_at(self->rest) > 0 || starts_comment(self->rest)) {
        size_t length = gap_at(self->rest);
        if (length == 0) {
            const span closer =
                self->rest.start[1] == '*' ? span_of("*/") : (span){&self->line_end, 1};
            const char *end =
                memmem(self->rest.start + 2, self->rest.length - 2, closer.start, closer.length);
            length = end ? (size_t)(end - self->rest.start) + closer.length : self->rest.length;
        }
        skip(self, length);
    }
}

static bool is_mark(char c) {
    return c && strchr("{}()[];", c);
}

static void take(bif_tokens *self, bif_token_kind kind, size_t length) {
    self->kind = kind;
    self->token = (span){self->rest.start, length};
    skip(self, length);
}

/* A backslash escapes a quote or itself. Any other stays, as in Weka's names for intervals. */
static void take_quoted(bif_tokens *self) {
    const span text = self->rest;
    size_t at = 1;
    self->unescaped.size = 0;
    for (; at < text.length && text.start[at] != '"'; at++) {
        const bool escapes = text.start[at] == '\\' && at + 1 < text.length &&
                             (text.start[at + 1] == '"' || text.start[at + 1] == '\\');
        at += escapes;
        buffer_put(&self->unescaped, text.start[at]);
    }
    if (at == text.length) {
        take(self, BIF_UNCLOSED, 1);
        return;
    }
    take(self, BIF_QUOTED, at + 1);
    self->token = buffer_span(&self->unescaped);
}

static size_t word_length(span text) {
    size_t length = 0;
    while (length < text.length && !is_mark(text.start[length]) && text.start[length] != '"' &&
           gap_at(from(text, length)) == 0 && !starts_comment(from(text, length)))
        length++;
    return length;
}

void bif_step(bif_tokens *self) {
    skip_gaps(self);
    if (self->rest.length == 0)
        take(self, BIF_END, 0);
    else if (self->rest.start[0] == '"')
        take_quoted(self);
    else if (is_mark(self->rest.start[0]))
        take(self, BIF_MARK, 1);
    else
        take(self, BIF_WORD, word_length(self->rest));
}

void bif_step_over_text(bif_tokens *self) {
    skip_gaps(self);
    const span start = self->rest;
    const size_t line = self->line;
    if (span_starts_with(start, "\"")) {
        take_quoted(self);
        skip_gaps(self);
        if (span_starts_with(self->rest, ";"))
            return;
        self->rest = start;
        self->line = line;
    }
    size_t length = 0;
    for (bool quoted = false; length < start.length && (quoted || start.start[length] != ';');
         length++)
        quoted = start.start[length] != self->line_end && quoted != (start.start[length] == '"');
    take(self, BIF_QUOTED, length);
}
