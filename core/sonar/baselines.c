#include "core/sonar/baselines.h"

#include <math.h>
#include <stdlib.h>

#include "core/sonar/cone.h"

/* Section 4: how much likelier a reading is if a cell is occupied than if it is free. */
#define ARC_RATIO (0.9 / 0.3)
#define SECTOR_RATIO (0.1 / 0.9)

/* The belief that one reading commits, either way. The paper gives none. */
#define MASS 0.5

/* Neither rule depends on the order of the readings, so counts are enough. */
typedef struct {
    uint32_t arcs, sectors;
    bool trodden;
} sightings;

static double independent(sightings cell) {
    return cell.arcs * log(ARC_RATIO) + cell.sectors * log(SECTOR_RATIO);
}

/* With a and s what the arcs and the sectors leave uncommitted, Dempster's rule gives beliefs in
 * the proportion (1 - a) s occupied, a (1 - s) free and a s neither. */
static double evidential(sightings cell) {
    const double log_a = cell.arcs * log(1 - MASS), log_s = cell.sectors * log(1 - MASS);
    return log_s + log1p(-exp(log_a) / 2) - log_a - log1p(-exp(log_s) / 2);
}

static void count_reading(sightings *cells, cairn_cone *cone, const cairn_sonar_reading *reading,
                          const cairn_raster *map) {
    cairn_cone_trace(cone, reading, map);
    for (size_t i = 0; i < cone->sector_count; i++)
        for (uint32_t cell = cone->sector[i].first; cell < cone->sector[i].end; cell++)
            cells[cell].sectors++;
    for (size_t i = 0; i < cone->arc_count; i++)
        for (uint32_t cell = cone->arc[i].first; cell < cone->arc[i].end; cell++)
            cells[cell].arcs++;
    cairn_cone_trace_body(cone, reading, map);
    for (size_t i = 0; i < cone->sector_count; i++)
        for (uint32_t cell = cone->sector[i].first; cell < cone->sector[i].end; cell++)
            cells[cell].trodden = true;
}

static float log_odds(cairn_sonar_method method, sightings cell) {
    if (cell.trodden)
        return -CAIRN_SONAR_SUREST;
    if (cell.arcs == 0 && cell.sectors == 0)
        return NAN;
    return (float)cairn_clamp(method == CAIRN_SONAR_INDEPENDENT ? independent(cell)
                                                                : evidential(cell),
                              -CAIRN_SONAR_SUREST, CAIRN_SONAR_SUREST);
}

cairn_status cairn_sonar_baseline(cairn_sonar_method method, cairn_sonar_batch batch,
                                  cairn_raster *map) {
    sightings *cells = calloc(map->width * map->height, sizeof *cells);
    if (!cells)
        return CAIRN_NO_MEMORY;
    cairn_cone cone;
    for (size_t i = 0; i < batch.used; i++)
        count_reading(cells, &cone, &batch.readings[i], map);
    for (size_t cell = 0; cell < map->width * map->height; cell++)
        map->values[cell] = log_odds(method, cells[cell]);
    free(cells);
    return CAIRN_OK;
}
