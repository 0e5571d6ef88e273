/* Splits a multipart/form-data body (RFC 7578) where it lies. */
#ifndef SERVER_HTTP_MULTIPART_H
#define SERVER_HTTP_MULTIPART_H

#include "server/base/buffer.h"

/* Appends a span into `body` for the content of each part, and stops after `most`. Their headers
 * are passed over. `content_type` may be NULL. */
bool multipart_split(const char *content_type, span body, size_t most, buffer *parts,
                     problem *error);

#endif
