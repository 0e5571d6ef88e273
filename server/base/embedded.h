/* Files compiled into the program by tools/embed. Each table ends with a NULL name. */
#ifndef SERVER_BASE_EMBEDDED_H
#define SERVER_BASE_EMBEDDED_H

#include "server/base/text.h"

typedef struct {
    const char *name;          /* Without its folder. */
    const unsigned char *data; /* Followed by a NUL that `size` does not count. */
    size_t size;
} embedded_file;

extern const embedded_file embedded_migrations[]; /* In the order that they apply. */
extern const embedded_file embedded_console[];
extern const embedded_file embedded_openapi[];   /* The parts of the API's description. */
extern const embedded_file embedded_documents[]; /* The demo's files. */

/* Changes with any source that an estimate depends on. */
extern const char embedded_build_stamp[];

/* NULL if there is none of that name. */
const embedded_file *embedded_find(const embedded_file *table, const char *name);

static inline span embedded_text(const embedded_file *file) {
    return (span){(const char *)file->data, file->size};
}

#endif
