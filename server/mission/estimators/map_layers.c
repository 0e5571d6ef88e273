/* The layers that are drawn from a session's occupancy states. */
#include "core/occupancy/infrared.h"
#include "core/occupancy/scan.h"
#include "server/mission/estimators/occupancy.h"

/* The ROS map's thresholds, which assume even odds beforehand. */
#define FREE_BELOW 0.196
#define OCCUPIED_ABOVE 0.65

static void add_grid(buffer *list, const cairn_evidence_grid *grid) {
    buffer_append(list, &grid, sizeof(cairn_evidence_grid *));
}

bool session_atlas_gather(session_atlas *self, const void *const *states, size_t count,
                          double resolution) {
    *self = (session_atlas){0};
    bool scanned = false, sensed = false;
    for (size_t i = 0; i < count; i++) {
        cairn_evidence_grid *const *grids = ((const occupancy *)states[i])->grids;
        /* One at another resolution is being recomputed. */
        if (cairn_evidence_grid_resolution(grids[GRID_SCANS]) != resolution)
            continue;
        scanned |= !cairn_evidence_grid_is_empty(grids[GRID_SCANS]);
        sensed |= !cairn_evidence_grid_is_empty(grids[GRID_INFRARED]);
        add_grid(&self->evidence, grids[GRID_SCANS]);
        add_grid(&self->evidence, grids[GRID_INFRARED]);
        add_grid(&self->certainty, grids[GRID_CERTAINTY]);
    }
    self->atlas = (cairn_atlas){resolution,
                                sensed && !scanned ? CAIRN_INFRARED_PRIOR : CAIRN_SCAN_PRIOR,
                                BUFFER_ITEMS(const cairn_evidence_grid *, &self->evidence),
                                BUFFER_COUNT(cairn_evidence_grid *, &self->evidence),
                                BUFFER_ITEMS(const cairn_evidence_grid *, &self->certainty),
                                BUFFER_COUNT(cairn_evidence_grid *, &self->certainty)};
    return !self->evidence.failed && !self->certainty.failed;
}

void session_atlas_release(session_atlas *self) {
    buffer_release(&self->evidence);
    buffer_release(&self->certainty);
}

/* What the evidence that takes even odds to `probability` makes of `prior`. */
static double from_prior(double prior, double probability) {
    return cairn_infrared_posterior(prior, probability, true);
}

static bool draw(const void *const *states, size_t count, const session_description *session,
                 bool entropy, map_layer *layer, problem *error) {
    session_atlas maps;
    cairn_mosaic_tally tally = {0};
    const cairn_box *area = session->has_area ? &session->area : NULL;
    const bool drawn =
        session_atlas_gather(&maps, states, count, session->resolution) &&
        (entropy ? cairn_atlas_entropy(&maps.atlas, area, &layer->raster, &tally)
                 : cairn_atlas_occupancy(&maps.atlas, &layer->raster, &tally)) == CAIRN_OK;
    const double prior = entropy ? CAIRN_SCAN_PRIOR : maps.atlas.prior;
    layer->prior = entropy ? 1 : prior;
    layer->free_below = from_prior(prior, FREE_BELOW);
    layer->occupied_above = from_prior(prior, OCCUPIED_ABOVE);
    layer->readings = tally.readings_drawn;
    layer->readings_left_off = tally.readings_left_off;
    for (size_t i = 0; i < count; i++)
        layer->readings_left_off += ((const occupancy *)states[i])->scans_unplaced;
    session_atlas_release(&maps);
    return drawn || problem_out_of_memory(error);
}

static bool draw_occupancy(const void *const *states, size_t count,
                           const session_description *session, map_layer *layer, problem *error) {
    return draw(states, count, session, false, layer, error);
}

static bool draw_entropy(const void *const *states, size_t count,
                         const session_description *session, map_layer *layer, problem *error) {
    return draw(states, count, session, true, layer, error);
}

const layer_info occupancy_layers[] = {
    {"occupancy", draw_occupancy}, {"entropy", draw_entropy}, {0}};
