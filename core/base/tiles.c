#include "core/base/tiles.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 16 };

typedef struct {
    atomic_size_t owners;
    max_align_t content[];
} tile;

typedef struct {
    cairn_tile_key key;
    tile *tile; /* NULL in an empty slot. */
} slot;

/* An open-addressed table, at most half full; `capacity` is a power of two. */
struct cairn_tiles {
    size_t tile_bytes, tile_limit, count, capacity;
    slot *slots;
};

static void tile_release(tile *self) {
    if (self && atomic_fetch_sub(&self->owners, 1) == 1)
        free(self);
}

static slot *find_slot(slot *slots, size_t capacity, cairn_tile_key key) {
    const uint64_t packed = (uint64_t)(uint32_t)key.x << 32 | (uint32_t)key.y;
    size_t index = (size_t)((packed * UINT64_C(0x9e3779b97f4a7c15)) >> 40);
    for (;; index++) {
        slot *candidate = &slots[index & (capacity - 1)];
        if (!candidate->tile || (candidate->key.x == key.x && candidate->key.y == key.y))
            return candidate;
    }
}

static cairn_tiles *with_empty_slots(cairn_tiles shape) {
    cairn_tiles *self = malloc(sizeof *self);
    shape.slots = calloc(shape.capacity, sizeof *shape.slots);
    if (!self || !shape.slots) {
        free(self);
        free(shape.slots);
        return NULL;
    }
    *self = shape;
    return self;
}

cairn_tiles *cairn_tiles_create(size_t tile_bytes, size_t tile_limit) {
    return with_empty_slots((cairn_tiles){
        .tile_bytes = tile_bytes, .tile_limit = tile_limit, .capacity = FIRST_CAPACITY});
}

cairn_tiles *cairn_tiles_copy(const cairn_tiles *source) {
    cairn_tiles *self = with_empty_slots(*source);
    for (size_t i = 0; self && i < self->capacity; i++) {
        self->slots[i] = source->slots[i];
        if (self->slots[i].tile)
            atomic_fetch_add(&self->slots[i].tile->owners, 1);
    }
    return self;
}

void cairn_tiles_destroy(cairn_tiles *self) {
    if (!self)
        return;
    for (size_t i = 0; i < self->capacity; i++)
        tile_release(self->slots[i].tile);
    free(self->slots);
    free(self);
}

size_t cairn_tiles_count(const cairn_tiles *self) {
    return self->count;
}

const void *cairn_tiles_find(const cairn_tiles *self, cairn_tile_key key) {
    const tile *found = find_slot(self->slots, self->capacity, key)->tile;
    return found ? found->content : NULL;
}

static bool double_capacity(cairn_tiles *self) {
    slot *slots = calloc(2 * self->capacity, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < self->capacity; i++)
        if (self->slots[i].tile)
            *find_slot(slots, 2 * self->capacity, self->slots[i].key) = self->slots[i];
    free(self->slots);
    self->slots = slots;
    self->capacity *= 2;
    return true;
}

/* Puts a tile of its own in the slot: a copy of the shared one, or zeros. */
static bool take_ownership(cairn_tiles *self, slot *place, cairn_tile_key key) {
    tile *own = calloc(1, sizeof *own + self->tile_bytes);
    if (!own)
        return false;
    atomic_init(&own->owners, 1);
    if (place->tile)
        memcpy(own->content, place->tile->content, self->tile_bytes);
    else
        self->count++;
    tile_release(place->tile);
    *place = (slot){key, own};
    return true;
}

cairn_status cairn_tiles_edit(cairn_tiles *self, cairn_tile_key key, void **content) {
    if (2 * (self->count + 1) > self->capacity && !double_capacity(self))
        return CAIRN_NO_MEMORY;
    slot *place = find_slot(self->slots, self->capacity, key);
    if (!place->tile && self->count >= self->tile_limit)
        return CAIRN_OVER_LIMIT;
    const bool owned = place->tile && atomic_load(&place->tile->owners) == 1;
    if (!owned && !take_ownership(self, place, key))
        return CAIRN_NO_MEMORY;
    *content = place->tile->content;
    return CAIRN_OK;
}

bool cairn_tiles_next(const cairn_tiles *self, size_t *cursor, cairn_tile_key *key,
                      const void **content) {
    while (*cursor < self->capacity) {
        const slot *place = &self->slots[(*cursor)++];
        if (place->tile) {
            *key = place->key;
            *content = place->tile->content;
            return true;
        }
    }
    return false;
}
