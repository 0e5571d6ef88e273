/* Writes a map layer as square tiles, leaving out the values of those that the reader has.
 * Tiles are fixed to the world and not to the raster, so one that has not changed keeps its hash
 * however the map grows. */
#ifndef SERVER_FORMATS_MAP_TILES_H
#define SERVER_FORMATS_MAP_TILES_H

#include "server/formats/map_writer.h"

enum { TILE_SIDE = 64 }; /* cells */

/* Of a tile's values alone, so tiles that are alike share one. */
typedef uint64_t tile_hash;

/* False unless `text` is a hash as they are written: 16 hexadecimal digits, in lower case. */
bool tile_hash_parse(span text, tile_hash *hash);

/* Start from {0}, with the first three members set. */
typedef struct {
    const map_layer *layer;
    tile_hash *held; /* The reader's. The writer sorts them. */
    size_t held_count;
    size_t visited, listed;
} tile_writer;

/* Appends the next part of the JSON, and says whether more follows. On failure `out` is marked as
 * failed. */
bool tile_writer_next(tile_writer *self, buffer *out);

#endif
