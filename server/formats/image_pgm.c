/* An image as PGM: P5 in bytes, or P2 in decimals. */
#include <ctype.h>

#include "server/formats/image_parts.h"

enum { MAXVAL_LIMIT = 65535, NUMBER_LIMIT = 999999999 };

typedef struct {
    const unsigned char *at, *end;
    bool plain;
    size_t maxval;
} pgm_reader;

static size_t bytes_left(const pgm_reader *self) {
    return (size_t)(self->end - self->at);
}

static void skip_comment(pgm_reader *self) {
    if (self->at < self->end && *self->at == '#')
        while (self->at < self->end && *self->at != '\n' && *self->at != '\r')
            self->at++;
}

static void skip_blanks(pgm_reader *self) {
    for (skip_comment(self); self->at < self->end && isspace(*self->at); skip_comment(self))
        self->at++;
}

static bool read_number(pgm_reader *self, const char *what, size_t *number, problem *error) {
    skip_blanks(self);
    if (self->at == self->end)
        return problem_set(error, PROBLEM_MALFORMED, "it is cut off where %s should be", what);
    for (*number = 0; self->at < self->end && isdigit(*self->at); self->at++) {
        if (*number > NUMBER_LIMIT / 10)
            return problem_set(error, PROBLEM_MALFORMED, "%s has too many digits", what);
        *number = *number * 10 + (size_t)(*self->at - '0');
    }
    return self->at == self->end || isspace(*self->at) || *self->at == '#' ||
           problem_set(error, PROBLEM_MALFORMED, "%s is not a whole number", what);
}

static bool read_header(pgm_reader *self, image_canvas *canvas, problem *error) {
    size_t width = 0, height = 0;
    if (!read_number(self, "the width", &width, error) ||
        !read_number(self, "the height", &height, error) ||
        !read_number(self, "the maxval", &self->maxval, error))
        return false;
    if (self->maxval < 1 || self->maxval > MAXVAL_LIMIT)
        return problem_set(error, PROBLEM_MALFORMED, "the maxval must be from 1 to %d",
                           MAXVAL_LIMIT);
    return image_set_size(canvas, width, height, error);
}

static size_t sample_size(const pgm_reader *self) {
    return self->maxval > UINT8_MAX && !self->plain ? 2 : 1;
}

/* One blank ends the header, since the first pixel may look like another. A header written with
 * CRLF has two, which only the length can show. */
static bool find_pixels(pgm_reader *self, const image_canvas *canvas, problem *error) {
    const size_t needed = canvas->width * canvas->height * sample_size(self);
    skip_comment(self);
    if (bytes_left(self) >= needed + 2 && memcmp(self->at, "\r\n", 2) == 0)
        self->at++;
    self->at += self->at < self->end;
    return bytes_left(self) >= needed ||
           problem_set(error, PROBLEM_MALFORMED,
                       "it is cut off: %zu bytes are too few for %zu by %zu pixels",
                       bytes_left(self), canvas->width, canvas->height);
}

static bool read_sample(pgm_reader *self, size_t *sample, problem *error) {
    *sample = 0;
    if (self->plain && !read_number(self, "a pixel", sample, error))
        return false;
    for (size_t i = 0; !self->plain && i < sample_size(self); i++)
        *sample = *sample << 8 | *self->at++;
    return *sample <= self->maxval ||
           problem_set(error, PROBLEM_MALFORMED, "a pixel of %zu is above the maxval of %zu",
                       *sample, self->maxval);
}

bool image_read_pgm(span file, image_canvas *self, problem *error) {
    const unsigned char *bytes = (const unsigned char *)file.start;
    pgm_reader reader = {bytes + 2, bytes + file.length, .plain = bytes[1] == '2'};
    if (!read_header(&reader, self, error) || !find_pixels(&reader, self, error) ||
        !image_allocate(self, error))
        return false;
    for (size_t row = 0; row < self->height; row++)
        for (size_t column = 0; column < self->width; column++) {
            size_t sample;
            if (!read_sample(&reader, &sample, error))
                return false;
            image_paint(self, column, row,
                        (image_shade){.grey = (double)sample / (double)reader.maxval});
        }
    /* With a wrong width, every row would be drawn askew. */
    skip_blanks(&reader);
    return reader.at == reader.end ||
           problem_set(error, PROBLEM_MALFORMED, "it goes on after its %zu by %zu pixels",
                       self->width, self->height);
}
