#include <stdlib.h>

#include "core/occupancy/fan.h"
#include "tests/unit/unit.h"

/* The plain map has its origin in its middle. */
enum { SIDE = 4 * TILE_SIDE, RAYS = 700, ECHO = 1800 };

typedef struct {
    int value[SIDE * SIDE], change[SIDE * SIDE]; /* The change is this fan's first, or 0. */
    bool firm[SIDE * SIDE];
} plain_map;

static int index_at(double x, double y) {
    return ((int)floor(y) + SIDE / 2) * SIDE + (int)floor(x) + SIDE / 2;
}

static void update(plain_map *map, int cell, int change) {
    if (map->change[cell])
        return;
    map->change[cell] = change;
    map->value[cell] = (int)cairn_clamp((map->value[cell] ? map->value[cell] : CELL_EVEN) + change,
                                        FAN_SUREST_FREE, FAN_SUREST_OCCUPIED);
}

static void follow(plain_map *map, cairn_point origin, cairn_ray ray, cairn_passage passage) {
    int wall[SIDE], length = 0;
    for (int step = 0; step < ray.steps; step++) {
        const int cell = index_at(origin.x + step * ldexp(ray.step_x, -FAN_FRACTION_BITS),
                                  origin.y + step * ldexp(ray.step_y, -FAN_FRACTION_BITS));
        if (map->firm[cell]) {
            wall[length++] = cell;
            continue;
        }
        for (int i = 0; length < FAN_GRAZING_RUN && i < length; i++)
            update(map, wall[i], passage.change);
        if (length > 0 && passage.ends_at_walls)
            return;
        length = 0;
        update(map, cell, passage.change);
    }
}

static void pass_both(cairn_fan *fan, plain_map *map, cairn_point origin, cairn_passage passage) {
    for (int cell = 0; cell < SIDE * SIDE; cell++)
        map->firm[cell] = map->value[cell] >= FAN_FIRM_WALL;
    cairn_ray rays[RAYS];
    const double first = uniform(-4, 4), step = uniform(-0.01, 0.01);
    for (int i = 0; i < RAYS; i++) {
        const double angle = first + i * step;
        rays[i] = cairn_fan_ray((cairn_point){cos(angle), sin(angle)}, uniform(-1, 100));
        follow(map, origin, rays[i], passage);
    }
    cairn_fan_pass(fan, rays, RAYS, passage);
}

static void assert_same(const cairn_tiles *tiles, const plain_map *map) {
    int differing = 0;
    for (int y = -SIDE / 2; y < SIDE / 2; y++)
        for (int x = -SIDE / 2; x < SIDE / 2; x++) {
            evidence_tile *tile = (evidence_tile *)cairn_tiles_find(tiles, tile_of(x, y));
            differing += (tile ? *cell_in(tile, x, y) : 0) != map->value[index_at(x, y)];
        }
    ck_assert_int_eq(differing, 0);
}

TEST(a_fan_gives_what_its_rays_give_a_cell_at_a_time) {
    cairn_tiles *tiles = cairn_tiles_create(sizeof(evidence_tile), TILE_LIMIT);
    plain_map *map = calloc(1, sizeof *map);
    for (int round = 0; round < 30; round++) {
        const cairn_point origin = {floor(uniform(-320, 320)) / 16, floor(uniform(-320, 320)) / 16};
        cairn_fan fan;
        memset(map->change, 0, sizeof map->change);
        ASSERT(cairn_fan_open(&fan, tiles, origin));
        for (int i = 0; i < 600; i++) {
            const cairn_point wall = {uniform(-90, 90),
                                      uniform(0, 1) < 0.5 ? 10.5 : uniform(-52, -48)};
            cairn_fan_mark(&fan, wall, ECHO);
            update(map, index_at(wall.x, wall.y), ECHO);
        }
        pass_both(&fan, map, origin, (cairn_passage){-750, false});
        if (round % 2)
            pass_both(&fan, map, origin, (cairn_passage){-200, true});
        cairn_fan_close(&fan);
        assert_same(tiles, map);
    }
    free(map);
    cairn_tiles_destroy(tiles);
}

TEST(a_tile_of_the_surest_floor_is_skipped_until_something_is_seen_in_it) {
    cairn_tiles *tiles = cairn_tiles_create(sizeof(evidence_tile), TILE_LIMIT);
    plain_map *map = calloc(1, sizeof *map);
    const cairn_point origin = {20.5, 25.25}, newcomer = {40, 40};
    for (int round = 0; round < 40; round++) {
        cairn_fan fan;
        memset(map->change, 0, sizeof map->change);
        const evidence_tile *home = cairn_fan_open(&fan, tiles, origin);
        if (round == 30) {
            ASSERT(home->bare);
            cairn_fan_mark(&fan, newcomer, ECHO);
            update(map, index_at(newcomer.x, newcomer.y), ECHO);
        }
        for (int sweep = 0; sweep < 6; sweep++)
            pass_both(&fan, map, origin, (cairn_passage){-750, false});
        cairn_fan_close(&fan);
        assert_same(tiles, map);
    }
    free(map);
    cairn_tiles_destroy(tiles);
}
