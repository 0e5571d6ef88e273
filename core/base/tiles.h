/* A sparse plane of equal tiles that grows wherever it is written.
 *
 * Copies share their tiles until one is edited, so a copy costs a pointer a tile. Different copies
 * may be used from different threads; one copy may be read by many, or edited by one. */
#ifndef CAIRN_BASE_TILES_H
#define CAIRN_BASE_TILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/status.h"

typedef struct cairn_tiles cairn_tiles;

typedef struct {
    int32_t x, y;
} cairn_tile_key;

/* Both return NULL when out of memory. The caller frees the result with cairn_tiles_destroy. */
cairn_tiles *cairn_tiles_create(size_t tile_bytes, size_t tile_limit);
cairn_tiles *cairn_tiles_copy(const cairn_tiles *source);

void cairn_tiles_destroy(cairn_tiles *self);

size_t cairn_tiles_count(const cairn_tiles *self);

/* NULL if there is none. */
const void *cairn_tiles_find(const cairn_tiles *self, cairn_tile_key key);

/* Gives a tile to write to, zeroed if it is new. The pointer holds until `self` is next copied. */
cairn_status cairn_tiles_edit(cairn_tiles *self, cairn_tile_key key, void **content);

/* Visits every tile, in no set order. Start with *cursor at 0; false means that none is left. */
bool cairn_tiles_next(const cairn_tiles *self, size_t *cursor, cairn_tile_key *key,
                      const void **content);

#endif
