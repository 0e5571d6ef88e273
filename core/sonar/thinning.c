#include "core/sonar/thinning.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/hash.h"
#include "core/sonar/cone.h"

#define GROUP_SIDE 8.0 /* cells */
#define GROUP_ANGLE (CAIRN_PI / 8)

/* Groups that fall in one slot share it. A reading's rank is how many of its group come after it,
 * then a draw that decides within the rank at which the budget runs out. */
enum { SLOTS = 1 << 18, DEEPEST = 1023, DRAWS = 64, RANKS = (DEEPEST + 1) * DRAWS };

/* Most missing echoes are cut short by a wall, and the solver thins those that are not. */
#define SILENCE_SHARE 0.1

static double load_of(const cairn_sonar_reading *reading, double cell) {
    return cairn_cone_load(reading, cell) * (reading->echo ? 1 : SILENCE_SHARE);
}

static size_t slot_of(const cairn_sonar_reading *reading, double cell) {
    uint64_t hash = cairn_hash_add(0, (uint64_t)llround(reading->apex.x / (GROUP_SIDE * cell)));
    hash = cairn_hash_add(hash, (uint64_t)llround(reading->apex.y / (GROUP_SIDE * cell)));
    hash = cairn_hash_add(hash, (uint64_t)llround(reading->theta / GROUP_ANGLE));
    return cairn_hash_add(hash, 0) % SLOTS;
}

/* Returns the first rank that is left out. */
static size_t rank_readings(const cairn_sonar_reading *readings, size_t count, double cell,
                            double budget, uint16_t *ranks) {
    uint16_t *later = calloc(SLOTS, sizeof *later);
    double *loads = calloc(RANKS, sizeof *loads);
    size_t cut = SIZE_MAX;
    for (size_t i = count; later && loads && i-- > 0;) {
        uint16_t *depth = &later[slot_of(&readings[i], cell)];
        ranks[i] = (uint16_t)(*depth * (size_t)DRAWS + cairn_hash_add(0, i) % DRAWS);
        if (*depth < DEEPEST)
            ++*depth;
        loads[ranks[i]] += load_of(&readings[i], cell);
    }
    if (later && loads)
        for (cut = 0; cut < RANKS && loads[cut] <= budget; cut++)
            budget -= loads[cut];
    free(later);
    free(loads);
    return cut;
}

cairn_status cairn_sonar_thin(cairn_sonar_reading *readings, size_t count, double cell,
                              double budget, size_t *used) {
    double load = 0;
    for (size_t i = 0; i < count; i++)
        load += load_of(&readings[i], cell);
    *used = count;
    if (count == 0 || load <= budget)
        return CAIRN_OK;
    uint16_t *ranks = calloc(count, sizeof *ranks);
    const size_t cut = ranks ? rank_readings(readings, count, cell, budget, ranks) : SIZE_MAX;
    *used = 0;
    for (size_t i = 0; cut != SIZE_MAX && i < count; i++)
        if (ranks[i] < cut) {
            const cairn_sonar_reading kept = readings[i];
            readings[i] = readings[*used];
            readings[(*used)++] = kept;
        }
    free(ranks);
    return cut == SIZE_MAX ? CAIRN_NO_MEMORY : CAIRN_OK;
}
