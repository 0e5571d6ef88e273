/* A row of a telemetry CSV as a record. */
#ifndef SERVER_FORMATS_CSV_RECORD_H
#define SERVER_FORMATS_CSV_RECORD_H

#include "server/formats/csv_columns.h"
#include "server/formats/csv_number.h"

typedef struct {
    csv_row row;
    csv_columns columns;
    csv_notation notation;
    bool is_western; /* Some text has been read as Windows-1252. */
    buffer scratch;
} csv_table;

/* Both read the table's present row. */
bool csv_record_read_time(csv_table *self, record *out, problem *error);
bool csv_record_read_members(csv_table *self, record *out, problem *error);

#endif
