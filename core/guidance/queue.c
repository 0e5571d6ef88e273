#include "core/guidance/queue.h"

#include <stdlib.h>

void cairn_queue_push(cairn_queue *self, float cost, size_t item) {
    if (self->count == self->capacity) {
        const size_t capacity = 2 * self->capacity + 1024;
        cairn_queued *heap = realloc(self->heap, capacity * sizeof *heap);
        if (!heap) {
            self->out_of_memory = true;
            return;
        }
        self->heap = heap;
        self->capacity = capacity;
    }
    size_t at = self->count++;
    for (; at > 0 && self->heap[(at - 1) / 2].cost > cost; at = (at - 1) / 2)
        self->heap[at] = self->heap[(at - 1) / 2];
    self->heap[at] = (cairn_queued){cost, (uint32_t)item};
}

cairn_queued cairn_queue_pop(cairn_queue *self) {
    cairn_queued *heap = self->heap;
    const cairn_queued first = heap[0], last = heap[--self->count];
    size_t at = 0;
    for (size_t child = 1; child < self->count; child = 2 * at + 1) {
        child += child + 1 < self->count && heap[child + 1].cost < heap[child].cost;
        if (heap[child].cost >= last.cost)
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return first;
}

void cairn_queue_release(cairn_queue *self) {
    free(self->heap);
    *self = (cairn_queue){0};
}
