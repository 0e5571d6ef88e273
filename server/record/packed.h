/* The stored form of records, described in docs/storage.md. It must stay readable for ever.
 *
 * A record packs to a *frame*, and frames laid end to end are a batch, a chunk or a stretch of the
 * log. Records that are equal in value pack to equal bytes, which is how duplicates are found. */
#ifndef SERVER_RECORD_PACKED_H
#define SERVER_RECORD_PACKED_H

#include "server/record/record.h"

typedef struct {
    cairn_time t;
    span bytes; /* The whole frame. */
} frame;

/* Appends a finished record. */
void packed_write(buffer *out, const record *source);

/* Takes the first frame off `rest`. False if none is left, or what is left is damaged. */
bool packed_next(span *rest, frame *next);

/* For when packed_next has left something. Returns false. */
bool packed_refuse_damage(problem *error);

/* Orders frames by time, then by content: an order that does not depend on arrival. For qsort. */
int packed_compare(const void *first, const void *second);

bool packed_read(const frame *source, record *out, problem *error);

/* These take one number from a frame, without unpacking the rest of it. It is NaN if the record
 * has none, and a flag counts as 0 or 1. False if the bytes that lead to it are damaged. */
bool packed_peek_slot(const frame *source, record_slot slot, double *value);
bool packed_peek_entry(const frame *source, record_member member, span name, double *value);

#endif
