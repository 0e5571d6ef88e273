#include "core/base/array.h"

#include <stdint.h>
#include <stdlib.h>

enum { FIRST_CAPACITY = 16 };

bool cairn_array_reserve(cairn_array *self, size_t size, size_t more) {
    if (self->items && more <= self->capacity - self->count)
        return true;
    if (more > SIZE_MAX / 4 / size - self->count)
        return false;
    const size_t capacity =
        FIRST_CAPACITY + self->count + (more > self->count ? more : self->count);
    void *items = realloc(self->items, capacity * size);
    if (!items)
        return false;
    self->items = items;
    self->capacity = capacity;
    return true;
}

void *cairn_array_extend(cairn_array *self, size_t size, size_t more) {
    if (!cairn_array_reserve(self, size, more))
        return NULL;
    self->count += more;
    return (char *)self->items + (self->count - more) * size;
}

void cairn_array_release(cairn_array *self) {
    free(self->items);
    *self = (cairn_array){0};
}
