/* Reads one telemetry record from JSON. */
#ifndef SERVER_FORMATS_JSON_RECORD_H
#define SERVER_FORMATS_JSON_RECORD_H

#include "server/formats/json_scanner.h"
#include "server/record/record.h"

/* Fills a cleared record, which the caller then finishes. */
bool json_record_read(json_scanner *in, record *out);

/* These read an array onto the record's last entry. A CSV cell holds the same text. */
bool json_record_read_ranges(json_scanner *in, record *out);
bool json_record_read_landmarks(json_scanner *in, record *out);

/* What is said of a `t` that cannot be read. */
#define TIME_COMPLAINT "must be seconds, within 1e12 of 0, or an ISO 8601 date and time"

#endif
