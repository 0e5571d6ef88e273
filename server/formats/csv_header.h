/* Which row of a table is its header, and which of its titles the user means. */
#ifndef SERVER_FORMATS_CSV_HEADER_H
#define SERVER_FORMATS_CSV_HEADER_H

#include <jansson.h>

#include "server/formats/csv.h"

/* "Speed (km/h)" is whole, and has a name and a unit. "Speed" has an empty unit. */
typedef struct {
    span whole, name, unit;
} csv_title;

/* As UTF-8, which may be held in `scratch`. */
csv_title csv_title_at(const csv_row *header, size_t index, buffer *scratch);

/* Where "COLUMN[:UNIT]" points. */
typedef struct {
    size_t matches, cell; /* How many titles fit it equally well, and the first. */
    span name, unit;
} csv_choice;

csv_choice csv_header_choose(const csv_row *header, const char *choice);

/* Finds the first row that best fits `choices` (as in log_options; may be NULL) and a record's own
 * names, or else the one most like a header. Returns its separator, or 0 if this is no table. */
char csv_header_find(span text, const json_t *choices, size_t *offset);

/* Adds a title to a list for a message, or "..." once the list is long. */
void csv_header_list_add(buffer *list, span title);

#endif
