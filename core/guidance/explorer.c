#include "core/guidance/explorer.h"

#include <math.h>

#include "core/base/random.h"

#define PATCH_SIDE 0.5     /* m, or the nearest whole number of cells */
#define SETTLED_BELOW 0.62 /* bits */
#define SURE_OBSTACLE 0.9
#define RANDOM_SPREAD 0.1     /* bits; the paper's delta_h */
#define METRES_PER_RADIAN 0.5 /* What a turn is charged. */
#define METRES_PER_BIT 1.0    /* How much further a more uncertain patch is worth driving. */

/* Metres added for each uncertain patch beside a goal. Edges and slivers then go first, and need no
 * long drive back later. */
#define COMPANY_COST 0.15

/* Another rover's goal puts this one off those within a distance of it, by up to a cost. */
#define ELBOW_ROOM 5.0
#define CROWDING_COST 15.0

enum { VIEW_DIRECTIONS = 16, BLOCK_BITS = 6, BLOCK_SIDE = 1 << BLOCK_BITS, BLOCK_LIMIT = 4096 };

cairn_status cairn_explorer_start(cairn_explorer *self, double resolution, double radius,
                                  double reach) {
    self->patch = resolution * fmax(1, round(PATCH_SIDE / resolution));
    /* An infrared ranger is right four times in five at under half its reach. */
    self->look_distance = fmax(fmin(0.45 * reach, 2), radius + self->patch);
    self->dismissed = cairn_tiles_create((size_t)BLOCK_SIDE * BLOCK_SIDE, BLOCK_LIMIT);
    return self->dismissed ? CAIRN_OK : CAIRN_NO_MEMORY;
}

void cairn_explorer_release(cairn_explorer *self) {
    cairn_tiles_destroy(self->dismissed);
    self->dismissed = NULL;
}

static int64_t patch_index(const cairn_explorer *self, double coordinate) {
    return (int64_t)floor(coordinate / self->patch);
}

/* Dismissed patches are bytes in blocks. Gives the block, and the byte's place in it. */
static cairn_tile_key locate(const cairn_explorer *self, cairn_point place, size_t *offset) {
    const int64_t column = patch_index(self, place.x), row = patch_index(self, place.y);
    *offset = (size_t)((row & (BLOCK_SIDE - 1)) * BLOCK_SIDE + (column & (BLOCK_SIDE - 1)));
    return (cairn_tile_key){(int32_t)(column >> BLOCK_BITS), (int32_t)(row >> BLOCK_BITS)};
}

cairn_status cairn_explorer_dismiss(cairn_explorer *self, cairn_point place) {
    size_t offset;
    void *block;
    const cairn_status status =
        cairn_tiles_edit(self->dismissed, locate(self, place, &offset), &block);
    if (status == CAIRN_OK)
        ((unsigned char *)block)[offset] = 1;
    return status;
}

static bool is_dismissed(const cairn_explorer *self, cairn_point place) {
    size_t offset;
    const unsigned char *block = cairn_tiles_find(self->dismissed, locate(self, place, &offset));
    return block && block[offset];
}

static double starting_entropy(const cairn_explorer *self, cairn_point goal) {
    if (!self->random_start)
        return 1;
    const uint64_t place =
        (uint64_t)patch_index(self, goal.x) << 32 ^ (uint64_t)patch_index(self, goal.y);
    cairn_random dice = cairn_random_seeded(cairn_random_seeded(self->seed).state ^ place);
    return cairn_random_uniform(&dice, 1 - RANDOM_SPREAD, 1);
}

/* By what is believed now, not the layer's running minimum: an echo on ground that had seemed clear
 * deserves a closer look. */
double cairn_explorer_entropy(const cairn_explorer *self, const cairn_terrain *terrain,
                              cairn_point goal) {
    const cairn_raster *map = &terrain->occupancy;
    const int side = (int)fmin(round(self->patch / map->resolution), 5);
    const double unseen = starting_entropy(self, goal);
    double sum = 0;
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            const float p = cairn_raster_at(
                map, (cairn_point){goal.x + ((column + 0.5) / side - 0.5) * self->patch,
                                   goal.y + ((row + 0.5) / side - 0.5) * self->patch});
            /* What lies behind a wall cannot be seen from here, and is no reason to come back. */
            if (p > SURE_OBSTACLE)
                return cairn_entropy_bits(p);
            sum += isnan(p) ? unseen : cairn_entropy_bits(p);
        }
    return sum / (side * side);
}

static bool is_wanted(const cairn_explorer *self, const cairn_terrain *terrain, cairn_point goal) {
    return cairn_box_holds(terrain->area, goal) &&
           cairn_raster_cell(&terrain->occupancy, goal) != CAIRN_NO_CELL &&
           !is_dismissed(self, goal) && cairn_explorer_entropy(self, terrain, goal) > SETTLED_BELOW;
}

bool cairn_explorer_can_see(const cairn_explorer *self, const cairn_terrain *terrain,
                            cairn_point from, cairn_point goal) {
    /* The patch itself may be the obstacle. */
    const double to_its_edge = fmax(0, cairn_distance(from, goal) - 0.75 * self->patch);
    const cairn_point edge = cairn_point_along(from, cairn_bearing(from, goal), to_its_edge);
    return cairn_terrain_clearance_along(terrain, from, edge) > 0;
}

/* Returns the cost of getting there: infinite if the patch cannot be seen from anywhere. */
static double find_viewpoint(const cairn_explorer *self, const cairn_outlook *outlook,
                             cairn_prospect *prospect) {
    const cairn_terrain *terrain = outlook->terrain;
    prospect->viewpoint = prospect->goal;
    if (cairn_terrain_clearance(terrain, prospect->goal) >= terrain->easy_clearance)
        return cairn_flood_cost(outlook->flood, prospect->goal);
    double least = INFINITY;
    for (int i = 0; i < VIEW_DIRECTIONS; i++) {
        const cairn_point place = cairn_point_along(
            prospect->goal, 2 * CAIRN_PI * i / VIEW_DIRECTIONS, self->look_distance);
        const double clearance = cairn_terrain_clearance(terrain, place);
        const double cost =
            cairn_flood_cost(outlook->flood, place) + cairn_terrain_cost(terrain, clearance) - 1;
        if (cost < least && clearance >= terrain->least_clearance &&
            cairn_explorer_can_see(self, terrain, place, prospect->goal)) {
            least = cost;
            prospect->viewpoint = place;
        }
    }
    return least + self->look_distance;
}

bool cairn_explorer_assess(const cairn_explorer *self, const cairn_outlook *outlook,
                           cairn_prospect *prospect) {
    return is_wanted(self, outlook->terrain, prospect->goal) &&
           isfinite(find_viewpoint(self, outlook, prospect));
}

static double crowding(const cairn_outlook *outlook, cairn_point goal) {
    double cost = 0;
    for (size_t i = 0; i < outlook->neighbour_count; i++)
        if (outlook->neighbours[i].has_goal)
            cost += CROWDING_COST *
                    fmax(0, 1 - cairn_distance(outlook->neighbours[i].goal, goal) / ELBOW_ROOM);
    return cost;
}

static double company(const cairn_explorer *self, const cairn_terrain *terrain, cairn_point goal) {
    int wanted = 0;
    for (int row = -1; row <= 1; row++)
        for (int column = -1; column <= 1; column++)
            wanted +=
                is_wanted(self, terrain,
                          (cairn_point){goal.x + column * self->patch, goal.y + row * self->patch});
    return COMPANY_COST * wanted;
}

/* A rover with a turning limit gets to a place close beside or behind it only by a manoeuvre. */
static double turning(const cairn_outlook *outlook, cairn_point goal) {
    const cairn_pose seen = cairn_pose_between(outlook->pose, (cairn_pose){goal.x, goal.y, 0});
    const double radius = outlook->min_turn_radius, turn = fabs(atan2(seen.y, seen.x));
    const bool awkward = seen.x < 0 || hypot(seen.x, fabs(seen.y) - radius) < radius;
    return (METRES_PER_RADIAN + radius) * turn + (awkward ? 2 * CAIRN_PI * radius : 0);
}

/* Sets the viewpoint. Infinite for a patch that is not wanted, or cannot beat `to_beat`. */
static double price(const cairn_explorer *self, const cairn_outlook *outlook,
                    cairn_prospect *prospect, double to_beat) {
    const cairn_point here = cairn_position(outlook->pose), goal = prospect->goal;
    if (cairn_distance(here, goal) >= to_beat || !is_wanted(self, outlook->terrain, goal))
        return INFINITY;
    const double travel = find_viewpoint(self, outlook, prospect);
    if (travel >= to_beat)
        return INFINITY;
    return travel + turning(outlook, goal) + crowding(outlook, goal) +
           company(self, outlook->terrain, goal) +
           METRES_PER_BIT * (1 - cairn_explorer_entropy(self, outlook->terrain, goal));
}

bool cairn_explorer_choose(const cairn_explorer *self, const cairn_outlook *outlook,
                           cairn_prospect *best) {
    const cairn_box box = cairn_raster_bounds(&outlook->terrain->occupancy);
    double least = INFINITY;
    for (int64_t row = patch_index(self, box.y_min); row <= patch_index(self, box.y_max); row++)
        for (int64_t column = patch_index(self, box.x_min); column <= patch_index(self, box.x_max);
             column++) {
            cairn_prospect next = {
                .goal = {((double)column + 0.5) * self->patch, ((double)row + 0.5) * self->patch}};
            const double cost = price(self, outlook, &next, least);
            if (cost < least) {
                least = cost;
                *best = next;
            }
        }
    return isfinite(least);
}
