#include "core/occupancy/evidence_grid.h"

#include <stdlib.h>
#include <string.h>

#include "core/occupancy/cells.h"

typedef struct {
    double resolution;
    uint64_t readings_left_off;
} saved_head;

enum { SAVED_TILE_SIZE = sizeof(cairn_tile_key) + sizeof(evidence_tile) };

/* Takes over `shape.tiles`, which may be NULL after a failure. */
static cairn_evidence_grid *adopt(cairn_evidence_grid shape) {
    cairn_evidence_grid *self = shape.tiles ? malloc(sizeof *self) : NULL;
    if (self)
        *self = shape;
    else
        cairn_tiles_destroy(shape.tiles);
    return self;
}

cairn_evidence_grid *cairn_evidence_grid_create(double resolution) {
    return adopt((cairn_evidence_grid){resolution, 0,
                                       cairn_tiles_create(sizeof(evidence_tile), TILE_LIMIT)});
}

cairn_evidence_grid *cairn_evidence_grid_copy(const cairn_evidence_grid *source) {
    return adopt((cairn_evidence_grid){source->resolution, source->readings_left_off,
                                       cairn_tiles_copy(source->tiles)});
}

void cairn_evidence_grid_destroy(cairn_evidence_grid *self) {
    if (self)
        cairn_tiles_destroy(self->tiles);
    free(self);
}

bool cairn_evidence_grid_is_empty(const cairn_evidence_grid *self) {
    return cairn_tiles_count(self->tiles) == 0;
}

size_t cairn_evidence_grid_saved_size(const cairn_evidence_grid *self) {
    return sizeof(saved_head) + cairn_tiles_count(self->tiles) * SAVED_TILE_SIZE;
}

void cairn_evidence_grid_save(const cairn_evidence_grid *self, void *bytes) {
    const saved_head head = {self->resolution, self->readings_left_off};
    memcpy(bytes, &head, sizeof head);
    char *next = (char *)bytes + sizeof head;
    cairn_tile_key key;
    const void *tile;
    for (size_t cursor = 0; cairn_tiles_next(self->tiles, &cursor, &key, &tile);) {
        memcpy(next, &key, sizeof key);
        memcpy(next + sizeof key, tile, sizeof(evidence_tile));
        next += SAVED_TILE_SIZE;
    }
}

cairn_evidence_grid *cairn_evidence_grid_load(const void *bytes, size_t size) {
    saved_head head;
    if (size < sizeof head || (size - sizeof head) % SAVED_TILE_SIZE != 0)
        return NULL;
    memcpy(&head, bytes, sizeof head);
    cairn_evidence_grid *self = cairn_evidence_grid_create(head.resolution);
    if (!self)
        return NULL;
    self->readings_left_off = head.readings_left_off;
    for (size_t at = sizeof head; at < size; at += SAVED_TILE_SIZE) {
        cairn_tile_key key;
        void *tile;
        memcpy(&key, (const char *)bytes + at, sizeof key);
        if (cairn_tiles_edit(self->tiles, key, &tile) != CAIRN_OK) {
            cairn_evidence_grid_destroy(self);
            return NULL;
        }
        memcpy(tile, (const char *)bytes + at + sizeof key, sizeof(evidence_tile));
    }
    return self;
}
