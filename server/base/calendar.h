/* ISO 8601 dates. */
#ifndef SERVER_BASE_CALENDAR_H
#define SERVER_BASE_CALENDAR_H

#include <stdbool.h>

#include "core/base/time.h"
#include "server/base/text.h"

/* Reads "2025-12-21T01:20:00.5Z" and its kin: a space for the T, no seconds, a decimal comma, an
 * offset, "UTC", or no zone, which means UTC. */
bool calendar_parse(span text, cairn_time *t);

#endif
