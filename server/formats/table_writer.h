/* Writes a series, a time and a few cells a row, as NDJSON or CSV. */
#ifndef SERVER_FORMATS_TABLE_WRITER_H
#define SERVER_FORMATS_TABLE_WRITER_H

#include "core/base/time.h"
#include "server/base/buffer.h"

typedef enum { TABLE_NDJSON, TABLE_CSV } table_format;

enum { TABLE_CELL_LIMIT = 12 };

typedef struct {
    double number;
    const char *text; /* If set, it is the cell. */
} table_cell;

typedef struct {
    table_cell cells[TABLE_CELL_LIMIT];
} table_row;

static inline const char *table_media_type(table_format format) {
    return format == TABLE_CSV ? "text/csv; charset=utf-8" : "application/x-ndjson";
}

/* `columns` are those after t, and end with NULL. NDJSON has no header. */
void table_write_header(buffer *out, table_format format, const char *const *columns);
void table_write_row(buffer *out, table_format format, const char *const *columns, cairn_time t,
                     const table_cell *cells);

#endif
