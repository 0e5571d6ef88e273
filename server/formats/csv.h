/* The syntax of CSV (RFC 4180, with any separator and line end), apart from what cells mean. */
#ifndef SERVER_FORMATS_CSV_H
#define SERVER_FORMATS_CSV_H

#include "server/formats/input.h"

enum { CSV_CELL_LIMIT = 16384 }; /* In a row; as many as a spreadsheet has. */

/* Reused from row to row. Start from {0}. */
typedef struct {
    buffer text, ends; /* The cells' text, joined; and where each ends. */
    size_t length;     /* Of the row in the source, with its line end. */
    bool complete;     /* It has a line end, so more text would not change it. */
    bool open_quote;   /* The text ends inside quotes. */
} csv_row;

/* Splits the row that starts `source`. */
bool csv_split(span source, char separator, csv_row *row, problem *error);

/* Splits the next row and consumes it, giving its line. At the end its length is 0. */
bool csv_take_row(input *in, char separator, csv_row *row, size_t *line, problem *error);

size_t csv_cell_count(const csv_row *row);

/* Without its quotes, or the spaces outside them. */
span csv_cell(const csv_row *row, size_t index);

void csv_row_release(csv_row *row);

/* Writes text as a cell that a spreadsheet shows, and never runs as a formula. */
void csv_write_text(buffer *out, span text);

/* Takes off the apostrophe that csv_write_text puts before a would-be formula. */
span csv_unguarded(span text);

#endif
