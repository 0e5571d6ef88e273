#include "core/base/tiles.h"
#include "tests/unit/unit.h"

static int *edit(cairn_tiles *tiles, int x, int y) {
    void *content;
    ASSERT(cairn_tiles_edit(tiles, (cairn_tile_key){x, y}, &content) == CAIRN_OK);
    return content;
}

static const int *peek(const cairn_tiles *tiles, int x, int y) {
    cairn_tile_key key;
    const void *content;
    for (size_t cursor = 0; cairn_tiles_next(tiles, &cursor, &key, &content);)
        if (key.x == x && key.y == y)
            return content;
    return NULL;
}

TEST(tiles_hold_what_a_dense_array_holds) {
    int dense[30][30] = {{0}};
    size_t used = 0;
    cairn_tiles *tiles = cairn_tiles_create(sizeof(int), 900);
    for (int i = 0; i < 1000; i++) {
        const int x = (int)pick(30), y = (int)pick(30);
        used += dense[x][y]++ == 0;
        ++*edit(tiles, x - 15, y - 15);
    }
    ASSERT(cairn_tiles_count(tiles) == used);
    for (int x = 0; x < 30; x++)
        for (int y = 0; y < 30; y++) {
            const int *found = peek(tiles, x - 15, y - 15);
            ASSERT(dense[x][y] == (found ? *found : 0));
        }
    cairn_tiles_destroy(tiles);
}

TEST(a_copy_shares_a_tile_until_it_is_edited) {
    cairn_tiles *first = cairn_tiles_create(sizeof(int), 10);
    *edit(first, 0, 0) = 1;
    *edit(first, 1, 0) = 2;
    cairn_tiles *second = cairn_tiles_copy(first);
    *edit(first, 0, 0) += 10;
    *edit(first, 2, 0) = 3;
    ASSERT(*peek(first, 0, 0) == 11 && *peek(second, 0, 0) == 1 && !peek(second, 2, 0));
    ASSERT(peek(first, 1, 0) == peek(second, 1, 0));
    cairn_tiles_destroy(first);
    ASSERT(*edit(second, 1, 0) == 2);
    cairn_tiles_destroy(second);
}

TEST(the_limit_refuses_only_new_tiles) {
    cairn_tiles *tiles = cairn_tiles_create(sizeof(int), 2);
    *edit(tiles, INT32_MIN, INT32_MAX) = 4;
    edit(tiles, 0, 0);
    void *content;
    ASSERT(cairn_tiles_edit(tiles, (cairn_tile_key){1, 1}, &content) == CAIRN_OVER_LIMIT);
    ASSERT(*edit(tiles, INT32_MIN, INT32_MAX) == 4 && cairn_tiles_count(tiles) == 2);
    cairn_tiles_destroy(tiles);
}
