/* One square of a session's sonar map, solved from the readings in and around it. For survey.c. */
#ifndef CAIRN_SONAR_PATCH_H
#define CAIRN_SONAR_PATCH_H

#include "core/base/array.h"
#include "core/base/tiles.h"
#include "core/sonar/survey.h"

/* A page that may hold readings for a patch. */
typedef struct {
    cairn_tile_key key;
    uint32_t rover, index;
    const cairn_sonar_page *page;
} cairn_patch_source;

/* Start from {0}, with a key. */
typedef struct {
    cairn_tile_key key;
    uint64_t signature;        /* Of all that it was solved from. */
    size_t reading_count;      /* In its sources, then. */
    cairn_evidence_grid *grid; /* NULL until it is solved. */
    cairn_array verdicts;      /* On the readings that were taken inside it. */
} cairn_patch;

cairn_tile_key cairn_patch_at(cairn_point place, double resolution);
cairn_box cairn_patch_bounds(cairn_tile_key key, double resolution);

/* Widens a box by the margin in which readings count towards a patch. */
cairn_box cairn_patch_widen(cairn_box box, double resolution);

/* `sources` are in the order of rovers and pages. After a failure it is unsolved. */
cairn_status cairn_patch_solve(cairn_patch *self, const cairn_survey_input *input,
                               const cairn_patch_source *sources, size_t count);

/* NaN if it has none. */
cairn_sonar_verdict cairn_patch_verdict(const cairn_patch *self, size_t rover,
                                        const cairn_sonar_reading *reading);

void cairn_patch_release(cairn_patch *self);

#endif
