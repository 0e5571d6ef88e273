/* What each column of a telemetry CSV holds, from its header and the user's choices. */
#ifndef SERVER_FORMATS_CSV_COLUMNS_H
#define SERVER_FORMATS_CSV_COLUMNS_H

#include "server/formats/csv.h"
#include "server/formats/csv_units.h"
#include "server/formats/log_reader.h"

typedef enum {
    COLUMN_BLANK, /* No header: its cells must be empty too. */
    COLUMN_LEFT_OUT,
    COLUMN_TIME,
    COLUMN_DATE, /* With it, the time is that of the day. */
    COLUMN_SLOT,
    COLUMN_ENTRY,      /* For a scan, its ranges. */
    COLUMN_SCAN_START, /* These two are read with the scan's ranges. */
    COLUMN_SCAN_STEP,
} column_kind;

typedef struct {
    column_kind kind;
    size_t cell;
    record_member member;
    record_slot slot;
    char name[NAME_SIZE];
    const csv_unit *unit; /* NULL if none is stated. */
    bool unit_is_chosen;
    size_t start_column, step_column; /* Of a scan. */
    char path[NAME_SIZE + 24];        /* For messages, as is the next. */
    char title[NAME_SIZE + 24];
} csv_column;

/* Start from {0}. */
typedef struct {
    buffer items; /* Of csv_column. A cell that the user has chosen twice has two. */
    size_t width; /* Cells in the header. */
    const csv_column *time, *date;
} csv_columns;

/* A column with a foreign name is left out with a warning, unless the reading is `strict`. */
bool csv_columns_read(csv_columns *self, const csv_row *header, bool strict, log_notes *notes,
                      problem *error);

/* Takes the units from a row of them, where the user has not chosen one. */
bool csv_columns_read_units(csv_columns *self, const csv_row *row, problem *error);

static inline size_t csv_column_count(const csv_columns *self) {
    return BUFFER_COUNT(csv_column, &self->items);
}

static inline csv_column *csv_column_at(const csv_columns *self, size_t index) {
    return &BUFFER_ITEMS(csv_column, &self->items)[index];
}

#endif
