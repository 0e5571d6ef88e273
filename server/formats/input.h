/* Text from a file or from memory, a window at a time, however it was saved.
 *
 * This is the one place that inflates gzip, drops a byte-order mark and decodes UTF-16. A reader
 * looks at the window, consumes what it has used, and asks for more when a record is not whole. */
#ifndef SERVER_FORMATS_INPUT_H
#define SERVER_FORMATS_INPUT_H

#include <stdint.h>
#include <stdio.h>

#include "server/base/buffer.h"

/* The most that one record or line may take. */
#define INPUT_WINDOW_LIMIT (8 * MIB)

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

#define WESTERN_WARNING                                                                            \
    "some text is not UTF-8, and was read as Windows-1252; if its letters look wrong, save the file as UTF-8"

typedef struct input input;

/* Neither takes ownership of its source. `limit` bounds the size after inflating. */
input *input_from_file(FILE *file, problem *error);
input *input_from_memory(span bytes, size_t limit, problem *error);

void input_close(input *self);

bool input_is_file(const input *self);

span input_window(const input *self);

/* Drops bytes from the front of the window, and counts the lines in them. */
void input_consume(input *self, size_t count);

/* Lengthens the window, unless the input has ended. Spans into it no longer hold. */
bool input_more(input *self, problem *error);

/* Whether the window reaches the end of the input. */
bool input_ended(const input *self);

/* Whether the compressed stream stopped before its end. */
bool input_cut_off(const input *self);

/* What ends a line: a carriage return in text that starts with no line feed, else a line feed. */
char input_line_end_of(span start);
char input_line_end(const input *self);

/* The line, from 1, on which the byte at `offset` in the window stands. */
size_t input_line(const input *self, size_t offset);

/* Bytes taken from the source so far, for progress. */
uint64_t input_position(const input *self);

/* `text` itself if it is UTF-8. What can be Windows-1252 is decoded into `scratch`. */
span input_as_utf8(span text, buffer *scratch);

/* Appends a whole small document to `out`, as UTF-8. */
bool input_read_all(input *self, buffer *out, problem *error);

#endif
