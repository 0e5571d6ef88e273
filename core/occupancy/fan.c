/* A cell's flag says that this fan has updated it. A ray only sets the lowest bit of the cells that
 * it passes, and their change is made afterwards, a tile at a time and many cells at once. */
#include "core/occupancy/fan.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/lanes.h"

enum { ONE_CELL = 1 << FAN_FRACTION_BITS, ONE_TILE = ONE_CELL * TILE_SIDE, PASSED = 1 };

static int64_t whole_below(double value) {
    const int64_t truncated = (int64_t)value;
    return truncated - (value < (double)truncated);
}

/* NULL if the tile cannot be had, with the reason in `status`. */
static evidence_tile *open_tile(cairn_fan *self, cairn_tile_key key) {
    void *content;
    const cairn_status status = cairn_tiles_edit(self->tiles, key, &content);
    if (status != CAIRN_OK) {
        if (self->status != CAIRN_NO_MEMORY)
            self->status = status;
        return NULL;
    }
    evidence_tile *tile = content;
    if (!tile->opened)
        self->opened[self->opened_count++] = tile;
    tile->opened = 1;
    return tile;
}

static inline evidence_tile *tile_at(cairn_fan *self, int64_t column, int64_t row) {
    const cairn_tile_key key = tile_of(column, row);
    cairn_recent_tile *recent =
        &self->recent[(uint32_t)key.y % FAN_RECENT_SIDE][(uint32_t)key.x % FAN_RECENT_SIDE];
    if (!recent->tile || recent->key.x != key.x || recent->key.y != key.y)
        *recent = (cairn_recent_tile){key, open_tile(self, key)};
    return recent->tile;
}

static inline uint16_t *cell_at(cairn_fan *self, int64_t column, int64_t row) {
    evidence_tile *tile = tile_at(self, column, row);
    return tile ? cell_in(tile, column, row) : NULL;
}

evidence_tile *cairn_fan_open(cairn_fan *self, cairn_tiles *tiles, cairn_point origin) {
    self->status = CAIRN_OVER_LIMIT;
    if (!(fabs(origin.x) < FARTHEST_CELL && fabs(origin.y) < FARTHEST_CELL))
        return NULL;
    self->status = CAIRN_OK;
    self->tiles = tiles;
    self->x = whole_below(origin.x * ONE_CELL);
    self->y = whole_below(origin.y * ONE_CELL);
    self->opened_count = 0;
    self->owed = 0;
    memset(self->recent, 0, sizeof self->recent);
    return tile_at(self, self->x >> FAN_FRACTION_BITS, self->y >> FAN_FRACTION_BITS);
}

LANES_INLINE int16_t changed(int16_t value, int16_t change) {
    const int16_t sum = (int16_t)((value ? value : CELL_EVEN) + change);
    const int16_t raised = (int16_t)(sum < FAN_SUREST_FREE ? FAN_SUREST_FREE : sum);
    return (int16_t)(raised > FAN_SUREST_OCCUPIED ? FAN_SUREST_OCCUPIED : raised);
}

/* Makes the change in the cells that were passed and not yet updated. `flag` is what becomes of the
 * flag: CELL_FLAG to keep it, or 0. */
CAIRN_VECTORISED static void settle_tile(evidence_tile *tile, int16_t change, uint16_t flag) {
    if (tile->bare)
        return;
    uint16_t unlike_floor = 0;
    for (int i = 0; i < TILE_CELLS; i++) {
        const uint16_t cell = tile->cells[i], value = cell & (CELL_VALUE & ~PASSED);
        const uint16_t due = (cell & (CELL_FLAG | PASSED)) == PASSED ? UINT16_MAX : 0;
        const uint16_t after = (uint16_t)changed((int16_t)value, change);
        tile->cells[i] = (uint16_t)((after & due) | (value & ~due) | ((cell | due) & flag));
        unlike_floor |= tile->cells[i] ^ FAN_SUREST_FREE;
    }
    tile->bare = unlike_floor == 0;
}

void cairn_fan_close(cairn_fan *self) {
    for (size_t i = 0; i < self->opened_count; i++) {
        settle_tile(self->opened[i], self->owed, 0);
        self->opened[i]->opened = 0;
    }
}

static bool is_firm(uint16_t cell) {
    return (cell & CELL_VALUE) >= FAN_FIRM_WALL;
}

void cairn_fan_mark(cairn_fan *self, cairn_point place, int change) {
    const int64_t column = whole_below(place.x), row = whole_below(place.y);
    evidence_tile *tile = tile_at(self, column, row);
    if (!tile)
        return;
    tile->bare = false;
    uint16_t *cell = cell_in(tile, column, row);
    if (!(*cell & CELL_FLAG))
        *cell = (uint16_t)changed((int16_t)*cell, (int16_t)change) | CELL_FLAG;
}

cairn_ray cairn_fan_ray(cairn_point direction, double length) {
    const double across = fabs(direction.x), up = fabs(direction.y);
    const double longer = across > up ? across : up;
    return (cairn_ray){.step_x = (int32_t)(direction.x / longer * ONE_CELL),
                       .step_y = (int32_t)(direction.y / longer * ONE_CELL),
                       .steps = (int32_t)-whole_below(-length * longer)};
}

/* A position within a tile, or a step, with y above x in one word. */
static uint64_t paired(int64_t x, int64_t y) {
    return ((uint64_t)y << 32) + (uint64_t)x;
}

/* The product holds the whole part of x just below that of y. */
static size_t index_of(uint64_t place) {
    enum { Y_AT = 32 + FAN_FRACTION_BITS, INDEX_AT = Y_AT - TILE_BITS };
    const uint64_t whole = place & paired(ONE_TILE - ONE_CELL, ONE_TILE - ONE_CELL);
    return whole * (1 + (UINT64_C(1) << (INDEX_AT - FAN_FRACTION_BITS))) >> INDEX_AT;
}

static int32_t least(int32_t a, int32_t b) {
    return a < b ? a : b;
}

/* How many cells, from the one at `at`, a ray takes before it leaves their tile along one axis. */
static int32_t steps_in_tile(int64_t at, int32_t step) {
    const int32_t inside = (int32_t)(at & (ONE_TILE - 1));
    return step ? (step < 0 ? inside : ONE_TILE - 1 - inside) / abs(step) + 1 : INT32_MAX;
}

/* Goes on from `passed` to the ray's end or a firm wall. It ends the ray at a missing tile. */
static void pass_floor(cairn_fan *self, cairn_ray *ray) {
    const uint64_t step = paired(ray->step_x, ray->step_y);
    const uint64_t outside = ~paired(ONE_TILE - 1, ONE_TILE - 1);
    int32_t left = ray->steps - ray->passed;
    while (left > 0) {
        const int64_t taken = ray->steps - left;
        const int64_t x = self->x + taken * ray->step_x, y = self->y + taken * ray->step_y;
        evidence_tile *tile = tile_at(self, x >> FAN_FRACTION_BITS, y >> FAN_FRACTION_BITS);
        if (!tile) {
            ray->steps -= left;
            break;
        }
        if (tile->bare) {
            left -= least(steps_in_tile(x, ray->step_x), steps_in_tile(y, ray->step_y));
            continue;
        }
        uint64_t place = paired(x & (ONE_TILE - 1), y & (ONE_TILE - 1));
        do {
            uint16_t *cell = &tile->cells[index_of(place)];
            if (is_firm(*cell)) {
                ray->passed = ray->steps - left;
                return;
            }
            *cell |= PASSED;
            place += step;
        } while (--left > 0 && !(place & outside));
    }
    ray->passed = ray->steps;
}

/* A ray that crosses a wall shows that it has gone. One that runs along it, in the part of its
 * cells that the wall does not fill, shows nothing. Returns whether the ray goes on. */
static bool pass_wall(cairn_fan *self, cairn_ray *ray, cairn_passage passage) {
    uint16_t *wall[FAN_GRAZING_RUN];
    int length = 0;
    for (; ray->passed < ray->steps; ray->passed++) {
        uint16_t *cell =
            cell_at(self, (self->x + (int64_t)ray->passed * ray->step_x) >> FAN_FRACTION_BITS,
                    (self->y + (int64_t)ray->passed * ray->step_y) >> FAN_FRACTION_BITS);
        if (!cell)
            return false;
        if (!is_firm(*cell)) {
            for (int i = 0; length < FAN_GRAZING_RUN && i < length; i++)
                *wall[i] |= PASSED;
            return length == 0 || !passage.ends_at_walls;
        }
        if (length < FAN_GRAZING_RUN)
            wall[length++] = cell;
    }
    return false;
}

static bool is_between(int32_t a, int32_t middle, int32_t b) {
    return (int64_t)(middle - a) * (b - middle) >= 0;
}

/* While two rays advance on the same axis within a cell of each other, one that lies between them
 * meets only their cells. Returns how many of its cells they have so passed. */
static int32_t passed_by(const cairn_ray *a, const cairn_ray *ray, const cairn_ray *b) {
    const int32_t apart_x = abs(a->step_x - b->step_x), apart_y = abs(a->step_y - b->step_y);
    if ((apart_x > 0 && apart_y > 0) || !is_between(a->step_x, ray->step_x, b->step_x) ||
        !is_between(a->step_y, ray->step_y, b->step_y))
        return 0;
    return least(least(a->passed, b->passed), ONE_CELL / (apart_x + apart_y + 1));
}

/* Up to their first walls the rays go from coarse to fine, each sparing those between. */
void cairn_fan_pass(cairn_fan *self, cairn_ray *rays, size_t count, cairn_passage passage) {
    if (count == 0)
        return;
    for (size_t i = 0; self->owed && i < self->opened_count; i++)
        settle_tile(self->opened[i], self->owed, CELL_FLAG);
    self->owed = (int16_t)passage.change;
    size_t widest = 1;
    while (2 * widest <= count)
        widest *= 2;
    for (size_t gap = widest; gap > 0; gap /= 2)
        for (size_t i = gap - 1; i < count; i += 2 * gap) {
            if (i >= gap && i + gap < count)
                rays[i].passed = passed_by(&rays[i - gap], &rays[i], &rays[i + gap]);
            pass_floor(self, &rays[i]);
        }
    for (size_t i = 0; i < count; i++)
        while (pass_wall(self, &rays[i], passage))
            pass_floor(self, &rays[i]);
}
