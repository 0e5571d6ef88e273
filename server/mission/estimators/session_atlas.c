#include "server/mission/estimators/session_atlas.h"

#include "core/occupancy/infrared.h"
#include "core/occupancy/scan.h"
#include "core/sonar/baselines.h"
#include "server/mission/estimators/occupancy.h"
#include "server/mission/estimators/sonar.h"

static void add_pointer(buffer *list, const void *pointer) {
    buffer_append(list, &pointer, sizeof pointer);
}

static void point_at_lists(session_atlas *self) {
    self->atlas.evidence = BUFFER_ITEMS(const cairn_evidence_grid *, &self->evidence);
    self->atlas.evidence_count = BUFFER_COUNT(void *, &self->evidence);
    self->atlas.certainty = BUFFER_ITEMS(const cairn_evidence_grid *, &self->certainty);
    self->atlas.certainty_count = BUFFER_COUNT(void *, &self->certainty);
    self->sonar.evidence = self->atlas.evidence;
    self->sonar.evidence_count = self->atlas.evidence_count;
    self->sonar.rovers = BUFFER_ITEMS(const cairn_soundings *, &self->soundings);
    self->sonar.rover_count = BUFFER_COUNT(void *, &self->soundings);
}

/* Which kinds of sensor have seen anything. */
typedef struct {
    bool scanner, infrared;
} senses;

static void add_rover(session_atlas *self, const occupancy *grids, const sonar *heard,
                      senses *used) {
    used->scanner |= !cairn_evidence_grid_is_empty(grids->grids[GRID_SCANS]);
    used->infrared |= !cairn_evidence_grid_is_empty(grids->grids[GRID_INFRARED]);
    add_pointer(&self->evidence, grids->grids[GRID_SCANS]);
    add_pointer(&self->evidence, grids->grids[GRID_INFRARED]);
    add_pointer(&self->certainty, grids->grids[GRID_CERTAINTY]);
    if (cairn_soundings_page_count(heard->soundings) > 0)
        add_pointer(&self->soundings, heard->soundings);
    self->readings_left_off +=
        grids->scans_unplaced + heard->unplaced + cairn_soundings_left_off(heard->soundings);
}

/* A layer has one prior, so where sensors are mixed it is that of the sharpest. */
static double prior_for(const session_atlas *self, senses used) {
    if (used.scanner)
        return CAIRN_SCAN_PRIOR;
    if (self->sonar.model.method == CAIRN_SONAR_EVIDENTIAL)
        return CAIRN_EVIDENTIAL_PRIOR;
    if (self->sonar.rover_count > 0)
        return CAIRN_SONAR_PRIOR;
    return used.infrared ? CAIRN_INFRARED_PRIOR : CAIRN_SCAN_PRIOR;
}

bool session_atlas_gather(session_atlas *self, const session_view *view, cairn_sonar_method method,
                          problem *error) {
    const double resolution = view->described.resolution;
    *self = (session_atlas){.atlas.resolution = resolution,
                            .sonar = {.model = view->described.sonar, .resolution = resolution}};
    self->sonar.model.method = method;
    if (view->prior)
        add_pointer(&self->evidence, view->prior->grid);
    senses used = {false, false};
    for (size_t i = 0; i < session_view_count(view); i++) {
        const sonar *heard = session_view_state(view, i, ESTIMATOR_SONAR);
        /* One at another resolution is being recomputed. */
        if (heard->resolution == resolution)
            add_rover(self, session_view_state(view, i, ESTIMATOR_OCCUPANCY), heard, &used);
    }
    point_at_lists(self);
    self->atlas.prior = prior_for(self, used);
    return buffer_ok(&self->evidence, error) && buffer_ok(&self->certainty, error) &&
           buffer_ok(&self->soundings, error);
}

/* A copy, so that the survey is free for others while this is drawn. */
static bool add_patch(session_atlas *self, const cairn_evidence_grid *solved) {
    cairn_evidence_grid *copy =
        buffer_reserve(&self->patches, sizeof(void *)) ? cairn_evidence_grid_copy(solved) : NULL;
    if (!copy)
        return false;
    add_pointer(&self->patches, copy);
    add_pointer(&self->evidence, copy);
    return !self->evidence.failed;
}

bool session_atlas_add_sonar(session_atlas *self, const session_view *view, double slack,
                             problem *error) {
    if (self->sonar.rover_count == 0)
        return true;
    const cairn_box everywhere = cairn_box_around((cairn_point){0, 0}, INFINITY);
    const cairn_survey *survey =
        sonar_cache_open(view->sonar, &self->sonar, everywhere, slack, error);
    if (!survey)
        return false;
    bool added = true;
    for (size_t i = 0; added && i < cairn_survey_grid_count(survey); i++)
        added = add_patch(self, cairn_survey_grid(survey, i));
    self->readings_left_off += cairn_survey_left_off(survey);
    sonar_cache_close(view->sonar);
    point_at_lists(self);
    return added || problem_out_of_memory(error);
}

void session_atlas_release(session_atlas *self) {
    for (size_t i = 0; i < BUFFER_COUNT(void *, &self->patches); i++)
        cairn_evidence_grid_destroy(BUFFER_ITEMS(cairn_evidence_grid *, &self->patches)[i]);
    buffer_release(&self->evidence);
    buffer_release(&self->certainty);
    buffer_release(&self->soundings);
    buffer_release(&self->patches);
}
