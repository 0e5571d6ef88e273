#include "server/formats/map_tiles.h"

#include <endian.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <zlib.h>

#include "server/base/decimal.h"

enum { HASH_DIGITS = 16, TILES_A_PART = 16 };

/* One NaN stands for all, so that the unknown always hashes alike. */
#define UNKNOWN_BITS UINT32_C(0x7FC00000)

/* Little-endian float32, row by row from the lowest y. */
typedef struct {
    uint32_t cells[TILE_SIDE * TILE_SIDE];
} tile;

/* How the tiles lie along one side of a raster. */
typedef struct {
    double origin;      /* Where tile 0 starts: within a cell of 0. */
    int64_t first_tile; /* The one that holds the raster's first cell. */
    size_t margin;      /* That tile's cells before the raster begins. */
    size_t tiles;
} tiling;

static tiling tiling_of(double start, double resolution, size_t cells) {
    const double slack = 1e-4; /* Of a cell, for a start that is on a border but for rounding. */
    const double first_cell = floor(start / resolution + slack);
    const double offset = start - first_cell * resolution;
    const double first_tile = floor(first_cell / TILE_SIDE);
    const size_t margin = (size_t)(first_cell - first_tile * TILE_SIDE);
    return (tiling){offset > slack * resolution ? offset : 0, (int64_t)first_tile, margin,
                    (margin + cells + TILE_SIDE - 1) / TILE_SIDE};
}

bool tile_hash_parse(span text, tile_hash *hash) {
    static const char digits[HASH_DIGITS + 1] = "0123456789abcdef";
    *hash = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char *digit = memchr(digits, text.start[i], sizeof digits - 1);
        if (!digit)
            return false;
        *hash = *hash << 4 | (tile_hash)(digit - digits);
    }
    return text.length == HASH_DIGITS;
}

static int compare_hashes(const void *a, const void *b) {
    const tile_hash left = *(const tile_hash *)a, right = *(const tile_hash *)b;
    return (left > right) - (left < right);
}

static tile_hash hash_of(const tile *cut) {
    static const unsigned char key[crypto_shorthash_KEYBYTES] = {0};
    tile_hash hash;
    crypto_shorthash((unsigned char *)&hash, (const unsigned char *)cut, sizeof *cut, key);
    return le64toh(hash);
}

/* False if it holds nothing known. A corner before the raster's has wrapped round, so the cells
 * there count as beyond it. */
static bool cut_tile(const cairn_raster *raster, size_t left, size_t bottom, tile *cut) {
    bool known = false;
    for (size_t cell = 0; cell < sizeof cut->cells / sizeof *cut->cells; cell++) {
        const size_t column = left + cell % TILE_SIDE, row = bottom + cell / TILE_SIDE;
        const float value = column < raster->width && row < raster->height
                                ? raster->values[row * raster->width + column]
                                : NAN;
        uint32_t bits = UNKNOWN_BITS;
        if (isfinite(value)) {
            memcpy(&bits, &value, sizeof bits);
            known = true;
        }
        cut->cells[cell] = htole32(bits);
    }
    return known;
}

static void write_values(buffer *out, const tile *cut) {
    unsigned char packed[2 * sizeof *cut];
    uLongf size = sizeof packed;
    if (compress(packed, &size, (const Bytef *)cut, sizeof *cut) != Z_OK) {
        out->failed = true;
        return;
    }
    buffer_print(out, ",\"data\":\"");
    const size_t room = sodium_base64_encoded_len(size, sodium_base64_VARIANT_ORIGINAL);
    char *place = buffer_reserve(out, room);
    if (place)
        out->size +=
            strlen(sodium_bin2base64(place, room, packed, size, sodium_base64_VARIANT_ORIGINAL));
    buffer_put(out, '"');
}

static void write_tile(tile_writer *self, buffer *out, tiling across, tiling up) {
    const size_t column = self->visited % across.tiles, row = self->visited / across.tiles;
    tile cut;
    if (!cut_tile(&self->layer->raster, column * TILE_SIDE - across.margin,
                  row * TILE_SIDE - up.margin, &cut))
        return;
    const tile_hash hash = hash_of(&cut);
    buffer_printf(out, "%s{\"x\":%" PRId64 ",\"y\":%" PRId64 ",\"hash\":\"%016" PRIx64 "\"",
                  self->listed++ > 0 ? "," : "", across.first_tile + (int64_t)column,
                  up.first_tile + (int64_t)row, hash);
    if (!bsearch(&hash, self->held, self->held_count, sizeof hash, compare_hashes))
        write_values(out, &cut);
    buffer_put(out, '}');
}

static void write_head(buffer *out, const map_layer *layer, cairn_point origin) {
    buffer_printf(out, "{\"origin\":[%.15g,%.15g],\"resolution\":", origin.x, origin.y);
    decimal_write(out, layer->raster.resolution);
    buffer_printf(out, ",\"side\":%d,\"prior\":", TILE_SIDE);
    if (isfinite(layer->prior))
        buffer_printf(out, "%.6g", layer->prior);
    else
        buffer_print(out, "null");
    buffer_printf(out, ",\"readings\":%" PRIu64 ",\"readings_left_off\":%" PRIu64, layer->readings,
                  layer->readings_left_off);
    if (layer->frame.placed)
        buffer_printf(out, ",\"place\":{\"body\":\"%s\",\"lat\":%.15g,\"lon\":%.15g}",
                      map_frame_body(&layer->frame), layer->frame.origin.lat,
                      layer->frame.origin.lon);
    buffer_print(out, ",\"tiles\":[");
}

bool tile_writer_next(tile_writer *self, buffer *out) {
    const cairn_raster *raster = &self->layer->raster;
    const tiling across = tiling_of(raster->origin.x, raster->resolution, raster->width);
    const tiling up = tiling_of(raster->origin.y, raster->resolution, raster->height);
    if (self->visited == 0) {
        qsort(self->held, self->held_count, sizeof *self->held, compare_hashes);
        write_head(out, self->layer, (cairn_point){across.origin, up.origin});
    }
    const size_t count = across.tiles * up.tiles, enough = self->listed + TILES_A_PART;
    for (; self->visited < count && self->listed < enough; self->visited++)
        write_tile(self, out, across, up);
    if (self->visited == count)
        buffer_print(out, "]}\n");
    return self->visited < count;
}
