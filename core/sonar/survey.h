/* A session's sonar map, from all its rovers' readings together.
 *
 * The ground is cut into square patches. Each is a function of the readings in and around it, and
 * is solved again only when those have changed. So the map does not depend on when it was asked
 * for, and new readings cost the same however long the mission is. For one thread at a time. */
#ifndef CAIRN_SONAR_SURVEY_H
#define CAIRN_SONAR_SURVEY_H

#include "core/occupancy/evidence_grid.h"
#include "core/sonar/model.h"
#include "core/sonar/soundings.h"

enum { CAIRN_PATCH_LIMIT = 1024 };

typedef struct {
    cairn_sonar_model model;
    double resolution; /* Of all the soundings and grids. */
    const cairn_soundings *const *rovers;
    size_t rover_count;
    /* What else is known, which is where the regions start from. */
    const cairn_evidence_grid *const *evidence;
    size_t evidence_count;
} cairn_survey_input;

typedef struct cairn_survey cairn_survey;

/* NULL when out of memory. */
cairn_survey *cairn_survey_create(void);
void cairn_survey_destroy(cairn_survey *self);

/* Brings the patches that touch `box` up to date. With a `slack` above 0, a patch stays as it is
 * until its readings have grown or shrunk by that share. */
cairn_status cairn_survey_update(cairn_survey *self, const cairn_survey_input *input, cairn_box box,
                                 double slack);

/* The rest describes the last update, and holds until the next. */

/* The log-odds that sonar adds, in a grid for each patch. */
size_t cairn_survey_grid_count(const cairn_survey *self);
const cairn_evidence_grid *cairn_survey_grid(const cairn_survey *self, size_t index);

/* How many patches it solved, and how many readings lay in those past CAIRN_PATCH_LIMIT. */
size_t cairn_survey_solved(const cairn_survey *self);
uint64_t cairn_survey_left_off(const cairn_survey *self);

/* On a kept reading of `input->rovers[rover]`. NaN if there is none. */
cairn_sonar_verdict cairn_survey_verdict(const cairn_survey *self, size_t rover,
                                         const cairn_sonar_reading *reading);

#endif
