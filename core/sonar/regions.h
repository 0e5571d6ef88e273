/* The partition of the ground into regions (Berler and Shimony, section 2.1): cells that lie in the
 * same readings' arcs and sectors. Each reading that is added splits the regions that it cuts. */
#ifndef CAIRN_SONAR_REGIONS_H
#define CAIRN_SONAR_REGIONS_H

#include "core/sonar/network.h"

/* For a cell that is in no cone, and one that a rover has stood on. */
#define CAIRN_NO_REGION UINT32_MAX
#define CAIRN_TRODDEN (UINT32_MAX - 1)

typedef struct cairn_regions cairn_regions;

/* Over the cells of `frame`, whose values it does not read. NULL when out of memory. */
cairn_regions *cairn_regions_create(const cairn_raster *frame);
void cairn_regions_destroy(cairn_regions *self);

/* Takes the cells under the reading's rover out of every region: they are known to be free. */
void cairn_regions_tread(cairn_regions *self, const cairn_sonar_reading *reading);

/* Linear in the reading's cells. */
cairn_status cairn_regions_add(cairn_regions *self, const cairn_sonar_reading *reading);

/* Makes the network of the readings so far, in their order, but for its priors and likelihoods.
 * Fills `region_of` for every cell. The caller releases the network, after a failure too. */
cairn_status cairn_regions_connect(const cairn_regions *self, cairn_sonar_network *network,
                                   uint32_t *region_of);

#endif
