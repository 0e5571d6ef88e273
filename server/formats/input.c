#include "server/formats/input.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>

#include "server/formats/byte_source.h"

#ifndef INPUT_BLOCK_SIZE
#define INPUT_BLOCK_SIZE (64 * KIB)
#endif

struct input {
    byte_source *source;
    bool is_utf16;
    iconv_t from_utf16;
    buffer undecoded; /* UTF-16 that is waiting for the rest of its character. */
    buffer text;
    size_t consumed, line;
    char line_end;
    bool ended, is_file;
};

static bool decode_utf16(input *self, problem *error) {
    size_t left = self->undecoded.size, room = 2 * left;
    char *from = self->undecoded.data, *to = buffer_reserve(&self->text, room);
    if (!to)
        return problem_out_of_memory(error);
    if (iconv(self->from_utf16, &from, &left, &to, &room) == (size_t)-1 && errno != EINVAL)
        return problem_set(error, PROBLEM_MALFORMED, "the text starts as UTF-16, but is not");
    self->text.size = (size_t)(to - self->text.data);
    buffer_drop_front(&self->undecoded, self->undecoded.size - left);
    return true;
}

static bool read_block(input *self, size_t wanted, problem *error) {
    buffer *into = self->is_utf16 ? &self->undecoded : &self->text;
    const size_t before = into->size;
    if (!byte_source_read(self->source, wanted, into, error))
        return false;
    self->ended = into->size - before < wanted;
    return !self->is_utf16 || decode_utf16(self, error);
}

/* Even under a title in another script, most characters of a log have one zero byte, always on
 * the same side. Binary data has zeros on both. */
static bool has_zeros_on_side(span start, size_t side) {
    const size_t units = (start.length < KIB ? start.length : KIB) / 2;
    size_t here = 0, there = 0;
    for (size_t i = 0; i < units; i++) {
        here += !start.start[2 * i + side];
        there += !start.start[2 * i + 1 - side];
    }
    return 2 * here > units && 16 * there < here;
}

/* By its byte-order mark, or by its zero bytes. */
static const char *utf16_flavour(span start) {
    const char *b = start.start;
    if (span_starts_with(start, "\xff\xfe") || has_zeros_on_side(start, 1) ||
        (start.length >= 4 && b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (span_starts_with(start, "\xfe\xff") || has_zeros_on_side(start, 0) ||
        (start.length >= 4 && !b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return NULL;
}

static bool open_decoder(iconv_t *decoder, const char *encoding) {
    *decoder = iconv_open("UTF-8", encoding);
    return (intptr_t)*decoder != -1;
}

static bool read_first_block(input *self, problem *error) {
    if (!read_block(self, INPUT_BLOCK_SIZE, error))
        return false;
    const char *flavour = utf16_flavour(input_window(self));
    if (flavour) {
        self->is_utf16 = open_decoder(&self->from_utf16, flavour);
        if (!self->is_utf16)
            return problem_set(error, PROBLEM_INTERNAL, "this system cannot decode %s", flavour);
        self->undecoded = self->text;
        self->text = (buffer){0};
        if (!decode_utf16(self, error))
            return false;
    }
    while (span_starts_with(input_window(self), BYTE_ORDER_MARK))
        input_consume(self, 3);
    self->line_end = input_line_end_of(input_window(self));
    return true;
}

static input *open_source(byte_source *source, problem *error) {
    if (!source)
        return NULL;
    input *self = calloc(1, sizeof *self);
    if (!self) {
        byte_source_close(source);
        problem_out_of_memory(error);
        return NULL;
    }
    self->source = source;
    self->line = 1;
    self->line_end = '\n';
    if (read_first_block(self, error))
        return self;
    input_close(self);
    return NULL;
}

input *input_from_file(FILE *file, problem *error) {
    input *self = open_source(byte_source_open(file, span_of(""), SIZE_MAX, error), error);
    if (self)
        self->is_file = true;
    return self;
}

input *input_from_memory(span bytes, size_t limit, problem *error) {
    return open_source(byte_source_open(NULL, bytes, limit, error), error);
}

void input_close(input *self) {
    if (!self)
        return;
    if (self->is_utf16)
        iconv_close(self->from_utf16);
    byte_source_close(self->source);
    buffer_release(&self->undecoded);
    buffer_release(&self->text);
    free(self);
}

bool input_is_file(const input *self) {
    return self->is_file;
}

span input_window(const input *self) {
    return (span){buffer_span(&self->text).start + self->consumed,
                  self->text.size - self->consumed};
}

char input_line_end_of(span start) {
    return memchr(start.start, '\r', start.length) && !memchr(start.start, '\n', start.length)
               ? '\r'
               : '\n';
}

char input_line_end(const input *self) {
    return self->line_end;
}

size_t input_line(const input *self, size_t offset) {
    const char *at = input_window(self).start, *end = at + offset;
    size_t line = self->line;
    while (at < end && (at = memchr(at, self->line_end, (size_t)(end - at))) != NULL) {
        line++;
        at++;
    }
    return line;
}

void input_consume(input *self, size_t count) {
    self->line = input_line(self, count);
    self->consumed += count;
}

bool input_more(input *self, problem *error) {
    buffer_drop_front(&self->text, self->consumed);
    self->consumed = 0;
    if (self->text.size >= INPUT_WINDOW_LIMIT) {
        problem_set(error, PROBLEM_TOO_LARGE, "one record is longer than %zu MiB",
                    INPUT_WINDOW_LIMIT / MIB);
        return problem_at_line(error, self->line);
    }
    /* Doubling keeps the readers' retries linear in the length of a long record. */
    return self->ended ||
           read_block(self, self->text.size > INPUT_BLOCK_SIZE ? self->text.size : INPUT_BLOCK_SIZE,
                      error);
}

bool input_ended(const input *self) {
    return self->ended;
}

bool input_cut_off(const input *self) {
    return byte_source_cut_off(self->source) || (self->ended && self->undecoded.size > 0);
}

uint64_t input_position(const input *self) {
    return byte_source_position(self->source);
}

/* Western text has its accents among plain letters. Four high bytes in a row are another script,
 * and a sound UTF-8 pair is UTF-8 with damage elsewhere: decoding would garble either. */
static bool could_be_western(span text) {
    size_t run = 0;
    for (size_t i = 0; i < text.length; i++) {
        run = (unsigned char)text.start[i] >= 0x80 ? run + 1 : 0;
        if (run >= 4 || (run >= 2 && text.start[i - 1] == '\xc3' &&
                         text_is_utf8((span){text.start + i - 1, 2})))
            return false;
    }
    return true;
}

span input_as_utf8(span text, buffer *scratch) {
    iconv_t decoder;
    if (text_is_utf8(text) || !could_be_western(text) || !open_decoder(&decoder, "WINDOWS-1252"))
        return text;
    size_t left = text.length, room = 3 * left;
    scratch->size = 0;
    char *from = (char *)text.start, *to = buffer_reserve(scratch, room);
    /* What cannot be decoded is handed back as it is, and refused by whoever checks it. */
    if (to && iconv(decoder, &from, &left, &to, &room) != (size_t)-1)
        text = (span){scratch->data, (size_t)(to - scratch->data)};
    iconv_close(decoder);
    return text;
}

bool input_read_all(input *self, buffer *out, problem *error) {
    while (!self->ended)
        if (!input_more(self, error))
            return false;
    if (input_cut_off(self))
        return problem_set(error, PROBLEM_MALFORMED, "the document is cut off");
    buffer scratch = {0};
    const span text = input_as_utf8(input_window(self), &scratch);
    buffer_append(out, text.start, text.length);
    buffer_release(&scratch);
    return buffer_ok(out, error);
}
