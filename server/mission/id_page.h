/* A page of a list that runs from the newest id to the oldest. */
#ifndef SERVER_MISSION_ID_PAGE_H
#define SERVER_MISSION_ID_PAGE_H

#include <stdint.h>

#include "server/base/buffer.h"

typedef struct {
    int64_t before, limit;
    int64_t next; /* Set by the reader: the following page's `before`, or 0 if there is none. */
} id_page;

/* For up to `limit` + 1 items of `size` bytes, each of which starts with its id. The one over shows
 * that there is another page, and is dropped. */
static inline void id_page_trim(id_page *self, buffer *items, size_t size) {
    self->next = 0;
    if (items->size <= (size_t)self->limit * size)
        return;
    items->size -= size;
    memcpy(&self->next, items->data + items->size - size, sizeof self->next);
}

#endif
