/* Dates and times of day. */
#ifndef SERVER_BASE_CALENDAR_H
#define SERVER_BASE_CALENDAR_H

#include <stdbool.h>

#include "core/base/time.h"
#include "server/base/text.h"

typedef enum { YEAR_FIRST, DAY_FIRST, MONTH_FIRST } date_order;

/* Reads "2025-12-21T01:20:00.5Z" and its kin: a space for the T, no seconds, a decimal comma, an
 * offset, "UTC", or no zone, which means UTC. */
bool calendar_parse(span text, cairn_time *t);

/* The same, and also "21.12.2025 01:20" or "12/21/25 1:20 AM" if that is the order given. */
bool calendar_parse_ordered(span text, date_order order, cairn_time *t);

/* Its two halves. A time of day with an offset may fall before or after its day in UTC. */
bool calendar_parse_date(span text, date_order order, cairn_time *midnight);
bool calendar_parse_clock(span text, cairn_time *since_midnight);

#endif
