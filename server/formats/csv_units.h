/* The units that a column of a table may be in. */
#ifndef SERVER_FORMATS_CSV_UNITS_H
#define SERVER_FORMATS_CSV_UNITS_H

#include "server/base/buffer.h"
#include "server/base/calendar.h"
#include "server/base/decimal.h"

typedef enum {
    QUANTITY_NONE, /* In the user's own units. */
    QUANTITY_TIME,
    QUANTITY_LENGTH,
    QUANTITY_SPEED,
    QUANTITY_ANGLE,
    QUANTITY_TURN_RATE,
    QUANTITY_DEGREES, /* Of latitude or longitude. */
} quantity;

typedef enum { TIME_COUNTED, TIME_SERIAL, TIME_DATED, TIME_CLOCK } time_style;

typedef struct {
    quantity measures;
    const char *spellings;      /* Between spaces; the first is the one to show. */
    double times, over, offset; /* A ratio, so that 35 cm is exactly the double 0.35. */
    time_style style;
    date_order order;
} csv_unit;

/* NULL if `measures` has no such unit. */
const csv_unit *csv_unit_find(quantity measures, span name);

void csv_unit_list(quantity measures, buffer *out);

/* In these two, a NULL unit is the record's own. */
double csv_unit_convert(const csv_unit *self, double value);
bool csv_unit_time(const csv_unit *self, decimal number, cairn_time *t);

#endif
