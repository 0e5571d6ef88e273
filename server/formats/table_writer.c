#include "server/formats/table_writer.h"

#include <math.h>

#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/formats/csv.h"

void table_write_header(buffer *out, table_format format, const char *const *columns) {
    if (format != TABLE_CSV)
        return;
    buffer_put(out, 't');
    for (; *columns; columns++)
        buffer_printf(out, ",%s", *columns);
    buffer_print(out, "\r\n");
}

static void write_cell(buffer *out, table_format format, const table_cell *cell) {
    if (cell->text)
        (format == TABLE_CSV ? csv_write_text : json_write_text)(out, span_of(cell->text));
    else if (isfinite(cell->number))
        decimal_write(out, estimate_rounded(cell->number));
    else if (format == TABLE_NDJSON)
        buffer_print(out, "null");
}

void table_write_row(buffer *out, table_format format, const char *const *columns, cairn_time t,
                     const table_cell *cells) {
    const bool named = format == TABLE_NDJSON;
    buffer_print(out, named ? "{\"t\":" : "");
    time_write(out, t);
    for (size_t i = 0; columns[i]; i++) {
        buffer_put(out, ',');
        if (named) {
            json_write_text(out, span_of(columns[i]));
            buffer_put(out, ':');
        }
        write_cell(out, format, &cells[i]);
    }
    buffer_print(out, named ? "}\n" : "\r\n");
}
