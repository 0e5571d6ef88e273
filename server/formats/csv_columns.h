/* What each column of a telemetry CSV holds, from its header. */
#ifndef SERVER_FORMATS_CSV_COLUMNS_H
#define SERVER_FORMATS_CSV_COLUMNS_H

#include "server/formats/csv.h"
#include "server/record/record.h"

typedef enum {
    COLUMN_BLANK, /* No header: its cells must be empty too. */
    COLUMN_TIME,
    COLUMN_SLOT,
    COLUMN_ENTRY,      /* For a scan, its ranges. */
    COLUMN_SCAN_START, /* These two are read with the scan's ranges. */
    COLUMN_SCAN_STEP,
} column_kind;

typedef struct {
    column_kind kind;
    record_member member;
    record_slot slot;
    char name[NAME_SIZE];
    size_t start_column, step_column; /* Of a scan. */
    char path[NAME_SIZE + 24];        /* For messages. */
} csv_column;

/* Appends a csv_column to `columns` for each cell of the header. */
bool csv_columns_read(const csv_row *header, buffer *columns, problem *error);

#endif
