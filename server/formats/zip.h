/* ZIP files, through libarchive: written as a stream, and read an entry at a time. */
#ifndef SERVER_FORMATS_ZIP_H
#define SERVER_FORMATS_ZIP_H

#include <stdio.h>

#include "server/base/buffer.h"

typedef struct zip_writer zip_writer;

/* NULL when out of memory. */
zip_writer *zip_writer_create(void);
void zip_writer_destroy(zip_writer *self);

/* Each appends what is ready to `out`, and marks that as failed if it cannot. */
void zip_begin_entry(zip_writer *self, const char *name, buffer *out);
void zip_write(zip_writer *self, span bytes, buffer *out);
void zip_finish(zip_writer *self, buffer *out);

bool zip_is_file(const char *path);

/* The caller closes it. A damaged entry shows as an error in reading. */
FILE *zip_open_entry(const char *path, const char *name, problem *error);

/* Appends a whole entry, and refuses one that inflates past `limit`. */
bool zip_read_entry(const char *path, const char *name, size_t limit, buffer *out, problem *error);

#endif
