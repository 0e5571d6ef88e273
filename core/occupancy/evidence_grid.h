/* One rover's evidence about the ground: independent cells in log-odds, on tiles that appear where
 * its sensors look. Copies are cheap (see core/base/tiles.h). scan.h and infrared.h write to one,
 * and mosaic.h draws several. */
#ifndef CAIRN_OCCUPANCY_EVIDENCE_GRID_H
#define CAIRN_OCCUPANCY_EVIDENCE_GRID_H

#include <stdbool.h>
#include <stddef.h>

#include "core/base/geometry.h"
#include "core/base/status.h"

typedef struct cairn_evidence_grid cairn_evidence_grid;

/* These return NULL when out of memory; load also for bytes that save did not write.
 * The caller frees the result with cairn_evidence_grid_destroy. */
cairn_evidence_grid *cairn_evidence_grid_create(double resolution);
cairn_evidence_grid *cairn_evidence_grid_copy(const cairn_evidence_grid *source);
cairn_evidence_grid *cairn_evidence_grid_load(const void *bytes, size_t size);

void cairn_evidence_grid_destroy(cairn_evidence_grid *self);

bool cairn_evidence_grid_is_empty(const cairn_evidence_grid *self);

/* Writes saved_size bytes, which only the same build can load. */
size_t cairn_evidence_grid_saved_size(const cairn_evidence_grid *self);
void cairn_evidence_grid_save(const cairn_evidence_grid *self, void *bytes);

#endif
