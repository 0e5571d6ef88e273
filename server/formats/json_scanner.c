#include "server/formats/json_scanner.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "server/base/json.h"

static span rest_of(const json_scanner *self) {
    return (span){self->at, (size_t)(self->end - self->at)};
}

static bool run_out(json_scanner *self) {
    self->ran_out = true;
    return problem_set(self->error, PROBLEM_MALFORMED, "the JSON is cut off");
}

/* Whether all that is left could be the start of a number or a word. */
static bool ends_in_a_token(const json_scanner *self) {
    const char *at = self->at;
    while (at < self->end &&
           (isalnum((unsigned char)*at) || *at == '-' || *at == '+' || *at == '.'))
        at++;
    return at == self->end;
}

bool scanner_expected(json_scanner *self, const char *expected) {
    if (ends_in_a_token(self))
        return run_out(self);
    span found = rest_of(self);
    found = span_trimmed(span_split(&found, '\n'));
    const char *cause = json_comment_length(found) > 0
                            ? "; a comment may stand only between records"
                        : !text_is_utf8(found) ? "; save the file as UTF-8"
                                               : "";
    return problem_set(self->error, PROBLEM_MALFORMED,
                       "not valid JSON: %s is expected at \"%.*s\"%s", expected,
                       (int)(found.length < 24 ? found.length : 24), found.start, cause);
}

static bool read_code_unit(json_scanner *self, uint32_t *unit) {
    char digits[5];
    if (self->end - self->at < 6)
        return run_out(self);
    if (!span_starts_with(rest_of(self), "\\u") ||
        !span_copy((span){self->at + 2, 4}, digits, sizeof digits) ||
        strspn(digits, "0123456789abcdefABCDEF") != 4)
        return scanner_expected(self, "an escape of the form \\u00e9");
    *unit = (uint32_t)strtoul(digits, NULL, 16);
    self->at += 6;
    return true;
}

static void put_utf8(buffer *out, uint32_t code) {
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    const int extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    buffer_put(out, (char)(lead[extra] | code >> 6 * extra));
    for (int i = extra - 1; i >= 0; i--)
        buffer_put(out, (char)(0x80 | (code >> 6 * i & 0x3f)));
}

static bool read_unicode_escape(json_scanner *self) {
    uint32_t code = 0, low = 0;
    if (!read_code_unit(self, &code))
        return false;
    if ((code & 0xf800) == 0xd800) {
        if (code < 0xdc00 && !read_code_unit(self, &low))
            return false;
        if ((low & 0xfc00) != 0xdc00)
            return problem_set(self->error, PROBLEM_MALFORMED,
                               "not valid JSON: half of a surrogate pair stands alone");
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    }
    put_utf8(self->unescaped, code);
    return true;
}

static bool read_escape(json_scanner *self) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    if (self->end - self->at < 2)
        return run_out(self);
    const char *letter = self->at[1] ? strchr(letters, self->at[1]) : NULL;
    if (!letter)
        return read_unicode_escape(self);
    buffer_put(self->unescaped, meanings[letter - letters]);
    self->at += 2;
    return true;
}

static span take_plain_run(json_scanner *self) {
    const char *start = self->at, *at = start;
    while (at < self->end && *at != '"' && *at != '\\' && (unsigned char)*at >= ' ')
        at++;
    self->at = at;
    return (span){start, (size_t)(at - start)};
}

static bool read_string(json_scanner *self, span *text) {
    self->at++;
    *text = take_plain_run(self);
    if (self->at < self->end && *self->at == '\\') {
        self->unescaped->size = 0;
        buffer_append(self->unescaped, text->start, text->length);
        while (self->at < self->end && *self->at == '\\') {
            if (!read_escape(self))
                return false;
            const span run = take_plain_run(self);
            buffer_append(self->unescaped, run.start, run.length);
        }
        *text = buffer_span(self->unescaped);
    }
    if (self->at == self->end || *self->at != '"')
        return scanner_expected(self, "a closing quote");
    self->at++;
    return buffer_ok(self->unescaped, self->error);
}

static bool read_word(json_scanner *self, json_token *token) {
    static const struct {
        const char *word;
        token_type type;
        double value;
    } words[] = {{"null", TOKEN_NULL, NAN},
                 {"true", TOKEN_TRUE, 0},
                 {"false", TOKEN_FALSE, 0},
                 {"NaN", TOKEN_NUMBER, NAN},
                 {"Infinity", TOKEN_NUMBER, INFINITY},
                 {"-Infinity", TOKEN_NUMBER, -INFINITY}};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (span_starts_with(rest_of(self), words[i].word)) {
            *token = (json_token){.type = words[i].type, .number.value = words[i].value};
            self->at += strlen(words[i].word);
            return true;
        }
    return scanner_expected(self, "a value");
}

bool scanner_value(json_scanner *self, json_token *token) {
    const char first = scanner_peek(self);
    if (first == '{' || first == '[') {
        token->type = first == '{' ? TOKEN_OBJECT : TOKEN_ARRAY;
        self->at++;
        return true;
    }
    if (first == '"') {
        token->type = TOKEN_TEXT;
        return read_string(self, &token->text);
    }
    token->type = TOKEN_NUMBER;
    const size_t length = decimal_read(rest_of(self), &token->number);
    if (length == 0)
        return read_word(self, token);
    self->at += length;
    /* A value never ends a record, so digits that reach the end of the text may go on. */
    return !ends_in_a_token(self) || run_out(self);
}

static bool next_in(json_scanner *self, char closing, size_t *index, bool *more) {
    const char next = scanner_peek(self);
    *more = next != closing;
    if (*more && *index > 0 && next != ',')
        return scanner_expected(self, closing == '}' ? "',' or '}'" : "',' or ']'");
    self->at += !*more || *index > 0;
    if (*more && *index > 0 && scanner_peek(self) == closing) { /* After a last comma. */
        self->at++;
        *more = false;
    }
    *index += *more;
    return true;
}

bool scanner_next_item(json_scanner *self, size_t *index, bool *more) {
    return next_in(self, ']', index, more);
}

bool scanner_next_member(json_scanner *self, size_t *index, span *name, bool *more) {
    if (!next_in(self, '}', index, more))
        return false;
    if (!*more)
        return true;
    if (scanner_peek(self) != '"')
        return scanner_expected(self, "a name in double quotes");
    if (!read_string(self, name))
        return false;
    if (scanner_peek(self) != ':')
        return scanner_expected(self, "':'");
    self->at++;
    return true;
}
