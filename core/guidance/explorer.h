/* Chooses what to look at next (after Post, Li and Quine, section 4.4).
 *
 * The ground is divided into *patches*. The goal is the uncertain patch that is cheapest to get a
 * look at. One that a good look does not settle is dismissed, or exploring would never end. */
#ifndef CAIRN_GUIDANCE_EXPLORER_H
#define CAIRN_GUIDANCE_EXPLORER_H

#include "core/base/tiles.h"
#include "core/guidance/flood.h"

typedef struct {
    double patch;         /* Its side, in metres. */
    double look_distance; /* From which the rover's sensors settle one. */
    bool random_start;    /* Unseen patches start below 1 bit by a seeded amount, up to 0.1. */
    uint64_t seed;
    cairn_tiles *dismissed;
} cairn_explorer;

/* `reach` is that of the rover's best range sensor. The caller releases it, after a failure too. */
cairn_status cairn_explorer_start(cairn_explorer *self, double resolution, double radius,
                                  double reach);
void cairn_explorer_release(cairn_explorer *self);

/* The ground as it was last surveyed and flooded from the rover. */
typedef struct {
    const cairn_terrain *terrain;
    const cairn_flood *flood;
    cairn_pose pose;
    double min_turn_radius;
    const cairn_neighbour *neighbours;
    size_t neighbour_count;
} cairn_outlook;

typedef struct {
    cairn_point goal;      /* The patch's centre. */
    cairn_point viewpoint; /* Where to drive: the goal itself, unless that is too tight. */
} cairn_prospect;

/* The patch's mean entropy, in bits. */
double cairn_explorer_entropy(const cairn_explorer *self, const cairn_terrain *terrain,
                              cairn_point goal);

/* Whether the patch at `prospect->goal` is still worth a look and can get one. Sets the viewpoint.
 */
bool cairn_explorer_assess(const cairn_explorer *self, const cairn_outlook *outlook,
                           cairn_prospect *prospect);

/* False if no patch in the terrain's window is. */
bool cairn_explorer_choose(const cairn_explorer *self, const cairn_outlook *outlook,
                           cairn_prospect *best);

bool cairn_explorer_can_see(const cairn_explorer *self, const cairn_terrain *terrain,
                            cairn_point from, cairn_point goal);

cairn_status cairn_explorer_dismiss(cairn_explorer *self, cairn_point place);

#endif
