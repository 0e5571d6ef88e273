/* Growing bytes, also used as a growing array of any type. Start from {0}.
 *
 * Running out of memory sets `failed` and turns later writes into nothing, so a caller writes
 * freely and checks once at the end. */
#ifndef SERVER_BASE_BUFFER_H
#define SERVER_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "server/base/problem.h"
#include "server/base/text.h"

typedef struct {
    char *data;
    size_t size, capacity;
    bool failed;
} buffer;

#define BUFFER_ITEMS(type, self) ((type *)(void *)(self)->data)
#define BUFFER_COUNT(type, self) ((self)->size / sizeof(type))

bool buffer_grow(buffer *self, size_t more);

/* Room for `more` bytes after `size`, which the caller then advances. NULL on failure. */
static inline char *buffer_reserve(buffer *self, size_t more) {
    if (self->capacity - self->size <= more && !buffer_grow(self, more))
        return NULL;
    return self->data + self->size;
}

static inline void buffer_append(buffer *self, const void *bytes, size_t count) {
    char *end = buffer_reserve(self, count);
    if (end && count > 0) {
        memcpy(end, bytes, count);
        self->size += count;
    }
}

static inline void buffer_put(buffer *self, char byte) {
    buffer_append(self, &byte, 1);
}

static inline void buffer_print(buffer *self, const char *text) {
    buffer_append(self, text, strlen(text));
}

PRINTF_LIKE(2, 3) void buffer_printf(buffer *self, const char *format, ...);

/* Adds to a list for a message: "first, second". */
static inline void buffer_list_add(buffer *self, const char *item) {
    buffer_print(self, self->size > 0 ? ", " : "");
    buffer_print(self, item);
}

static inline span buffer_span(const buffer *self) {
    return (span){self->data ? self->data : "", self->size};
}

/* The content with a NUL after it, which `size` does not count. Empty after a failure. */
const char *buffer_text(buffer *self);

void buffer_drop_front(buffer *self, size_t count);

/* The check at the end. */
static inline bool buffer_ok(const buffer *self, problem *error) {
    return !self->failed || problem_out_of_memory(error);
}

/* Frees the bytes, and leaves the buffer as new. */
void buffer_release(buffer *self);

#endif
