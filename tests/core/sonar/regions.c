#include "core/sonar/regions.h"

#include "tests/core/sonar/hall.h"
#include "tests/unit/unit.h"

enum { SIDE = 40, CELLS = SIDE * SIDE, MOST_READINGS = 30 };

static const cairn_raster frame = {{-2, -2}, 0.1, SIDE, SIDE, NULL};

static void mark(uint64_t *signatures, const cairn_run *run, const cairn_run *end, size_t bit) {
    for (; run < end; run++)
        for (uint32_t i = run->first; i < run->end; i++)
            signatures[i] |= UINT64_C(1) << bit;
}

/* A signature has a bit for each sector and arc that a cell or region lies in. */
TEST_EACH(regions_are_the_cells_that_share_their_sectors_and_arcs, MOST_READINGS) {
    static cairn_cone cone;
    static uint64_t of_cell[CELLS], of_region[CELLS];
    static uint32_t region_of[CELLS];
    cairn_regions *regions = cairn_regions_create(&frame);
    for (size_t i = 0; i <= (size_t)turn; i++) {
        cairn_sonar_reading reading =
            reading_from(uniform(-1, 1), uniform(-1, 1), uniform(-4, 4), uniform(0.3, 2.5));
        reading.radius = 0.2F;
        cairn_regions_tread(regions, &reading);
        ASSERT(cairn_regions_add(regions, &reading) == CAIRN_OK);
        cairn_cone_trace(&cone, &reading, &frame);
        mark(of_cell, cone.sector, cone.sector + cone.sector_count, 2 * i);
        mark(of_cell, cone.arc, cone.arc + cone.arc_count, 2 * i + 1);
    }
    cairn_sonar_network network;
    ASSERT(cairn_regions_connect(regions, &network, region_of) == CAIRN_OK);
    for (size_t i = 0; i < network.reading_count; i++) {
        const cairn_sonar_factor *reading = &network.readings[i];
        mark(of_region, network.runs + reading->sector, network.runs + reading->arc, 2 * i);
        mark(of_region, network.runs + reading->arc, network.runs + reading->end, 2 * i + 1);
    }

    size_t trodden = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        if (region_of[cell] == CAIRN_TRODDEN)
            trodden++;
        else
            ASSERT(of_cell[cell] ==
                   (region_of[cell] == CAIRN_NO_REGION ? 0 : of_region[region_of[cell]]));
    }
    ASSERT(trodden > 0);
    for (size_t a = 0; a < network.region_count; a++)
        for (size_t b = 0; b < a; b++)
            ASSERT(of_region[a] != of_region[b]);
    cairn_sonar_network_release(&network);
    cairn_regions_destroy(regions);
}
