/* Writes telemetry records as NDJSON or CSV, in the forms that the readers take back. */
#ifndef SERVER_FORMATS_RECORD_WRITER_H
#define SERVER_FORMATS_RECORD_WRITER_H

#include "server/record/channel.h"

/* Each writes one line. */
void record_write_json(buffer *out, const record *source);

/* The columns of a CSV export. A record's other members are left out. */
typedef struct {
    unsigned slots;
    buffer channels;
} csv_layout;

void record_write_csv_header(buffer *out, const csv_layout *layout);
void record_write_csv(buffer *out, const csv_layout *layout, const record *source);

#endif
