/* A file that bytes are written to as they arrive, since there may be too many to hold. */
#ifndef SERVER_BASE_SPOOL_H
#define SERVER_BASE_SPOOL_H

#include "server/base/buffer.h"

/* How its name begins, so that what a crash leaves can be told. */
#define SPOOL_PREFIX "cairn-spool-"

/* Start from {0}. */
typedef struct {
    buffer path; /* Empty until it is open. */
    int descriptor;
    size_t room; /* That the disk is known to have. */
} spool;

/* `expected` is the size to come, or 0. Neither takes the last of the disk, which uplink needs. */
bool spool_open(spool *self, const char *folder, size_t expected, problem *error);
bool spool_write(spool *self, span bytes, problem *error);

static inline bool spool_is_open(const spool *self) {
    return self->path.size > 0;
}

/* Removes the file, unless it has been renamed. */
void spool_release(spool *self);

#endif
