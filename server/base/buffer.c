#include "server/base/buffer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

bool buffer_grow(buffer *self, size_t more) {
    char *data = NULL;
    size_t capacity = 0;
    if (!self->failed && more < SIZE_MAX / 4) {
        capacity = self->size + more + self->capacity / 2 + 128;
        data = realloc(self->data, capacity);
    }
    if (!data) {
        self->failed = true;
        self->capacity = self->size;
        return false;
    }
    self->data = data;
    self->capacity = capacity;
    return true;
}

void buffer_printf(buffer *self, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *end = length > 0 ? buffer_reserve(self, (size_t)length + 1) : NULL;
    if (!end)
        return;
    va_start(values, format);
    vsnprintf(end, (size_t)length + 1, format, values);
    va_end(values);
    self->size += (size_t)length;
}

const char *buffer_text(buffer *self) {
    char *end = buffer_reserve(self, 1);
    if (!end)
        return "";
    *end = 0;
    return self->data;
}

void buffer_drop_front(buffer *self, size_t count) {
    if (count == 0)
        return;
    memmove(self->data, self->data + count, self->size - count);
    self->size -= count;
}

void buffer_release(buffer *self) {
    free(self->data);
    *self = (buffer){0};
}
