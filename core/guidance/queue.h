/* A priority queue of numbered things, cheapest first, for the searches. Start from {0}. */
#ifndef CAIRN_GUIDANCE_QUEUE_H
#define CAIRN_GUIDANCE_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    float cost;
    uint32_t item;
} cairn_queued;

typedef struct {
    cairn_queued *heap;
    size_t count, capacity;
    bool out_of_memory; /* A push was lost. */
} cairn_queue;

void cairn_queue_push(cairn_queue *self, float cost, size_t item);

/* It must not be empty. */
cairn_queued cairn_queue_pop(cairn_queue *self);

void cairn_queue_release(cairn_queue *self);

#endif
