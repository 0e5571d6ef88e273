/* An array that grows. Start from {0}; growing may move the items. */
#ifndef CAIRN_BASE_ARRAY_H
#define CAIRN_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    void *items;
    size_t count, capacity;
} cairn_array;

/* Makes room for `more` items of `size` bytes. False when out of memory. */
bool cairn_array_reserve(cairn_array *self, size_t size, size_t more);

/* Also counts them in, and returns the first, for the caller to fill. NULL when out of memory. */
void *cairn_array_extend(cairn_array *self, size_t size, size_t more);
#define CAIRN_ARRAY_EXTEND(type, self, more) ((type *)cairn_array_extend(self, sizeof(type), more))

void cairn_array_release(cairn_array *self);

#endif
