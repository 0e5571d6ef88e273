/* A scan grid's life: creating, copying, saving and loading. scan_insert.c writes to it. */
#include "core/occupancy/scan_grid.h"

#include <stdlib.h>
#include <string.h>

#include "core/occupancy/cells.h"

typedef struct {
    double resolution;
    uint64_t scans_left_off;
} saved_head;

enum { SAVED_TILE_SIZE = sizeof(cairn_tile_key) + sizeof(scan_tile) };

/* Takes over `shape.tiles`, which may be NULL after a failure. */
static cairn_scan_grid *adopt(cairn_scan_grid shape) {
    cairn_scan_grid *self = shape.tiles ? malloc(sizeof *self) : NULL;
    if (self)
        *self = shape;
    else
        cairn_tiles_destroy(shape.tiles);
    return self;
}

cairn_scan_grid *cairn_scan_grid_create(double resolution) {
    return adopt(
        (cairn_scan_grid){resolution, 0, cairn_tiles_create(sizeof(scan_tile), TILE_LIMIT)});
}

cairn_scan_grid *cairn_scan_grid_copy(const cairn_scan_grid *source) {
    return adopt((cairn_scan_grid){source->resolution, source->scans_left_off,
                                   cairn_tiles_copy(source->tiles)});
}

void cairn_scan_grid_destroy(cairn_scan_grid *self) {
    if (self)
        cairn_tiles_destroy(self->tiles);
    free(self);
}

double cairn_scan_grid_resolution(const cairn_scan_grid *self) {
    return self->resolution;
}

size_t cairn_scan_grid_saved_size(const cairn_scan_grid *self) {
    return sizeof(saved_head) + cairn_tiles_count(self->tiles) * SAVED_TILE_SIZE;
}

void cairn_scan_grid_save(const cairn_scan_grid *self, void *bytes) {
    const saved_head head = {self->resolution, self->scans_left_off};
    memcpy(bytes, &head, sizeof head);
    char *next = (char *)bytes + sizeof head;
    cairn_tile_key key;
    const void *tile;
    for (size_t cursor = 0; cairn_tiles_next(self->tiles, &cursor, &key, &tile);) {
        memcpy(next, &key, sizeof key);
        memcpy(next + sizeof key, tile, sizeof(scan_tile));
        next += SAVED_TILE_SIZE;
    }
}

cairn_scan_grid *cairn_scan_grid_load(const void *bytes, size_t size) {
    saved_head head;
    if (size < sizeof head || (size - sizeof head) % SAVED_TILE_SIZE != 0)
        return NULL;
    memcpy(&head, bytes, sizeof head);
    cairn_scan_grid *self = cairn_scan_grid_create(head.resolution);
    if (!self)
        return NULL;
    self->scans_left_off = head.scans_left_off;
    for (size_t at = sizeof head; at < size; at += SAVED_TILE_SIZE) {
        cairn_tile_key key;
        void *tile;
        memcpy(&key, (const char *)bytes + at, sizeof key);
        if (cairn_tiles_edit(self->tiles, key, &tile) != CAIRN_OK) {
            cairn_scan_grid_destroy(self);
            return NULL;
        }
        memcpy(tile, (const char *)bytes + at + sizeof key, sizeof(scan_tile));
    }
    return self;
}
