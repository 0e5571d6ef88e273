/* What a receiver gets beside the stored event. */
#ifndef SERVER_NOTIFY_NOTICE_H
#define SERVER_NOTIFY_NOTICE_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* Adds the delivery's `id`, and a line of `text` for chat services. False when out of memory. */
bool notice_complete(json_t *notice, const char *station_id, int64_t number);

#endif
