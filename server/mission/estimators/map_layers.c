/* The layers that are drawn from a session's atlas. */
#include "core/occupancy/infrared.h"
#include "core/occupancy/scan.h"
#include "server/mission/estimators/occupancy.h"
#include "server/mission/estimators/session_atlas.h"

/* Where an exported map calls a cell free or occupied, had it started from even odds. */
typedef struct {
    double free_below, occupied_above;
} thresholds;

static const thresholds ros_thresholds = {0.196, 0.65};
/* Half and 1.2 times the odds. One cell of an arc explains an echo, so few of a wall's are sure. */
static const thresholds sonar_thresholds = {1 / 3.0, 1.2 / 2.2};

static void set_thresholds(map_layer *layer, double prior, thresholds even) {
    layer->free_below = cairn_infrared_posterior(prior, even.free_below, true);
    layer->occupied_above = cairn_infrared_posterior(prior, even.occupied_above, true);
}

static bool paint(const session_atlas *maps, const session_description *session, bool entropy,
                  map_layer *layer) {
    cairn_mosaic_tally tally = {0};
    const cairn_box *area = session->has_area ? &session->area : NULL;
    const cairn_status status =
        entropy ? cairn_atlas_entropy(&maps->atlas, area, &layer->raster, &tally)
                : cairn_atlas_occupancy(&maps->atlas, &layer->raster, &tally);
    layer->prior = entropy ? 1 : maps->atlas.prior;
    set_thresholds(layer, entropy ? CAIRN_SCAN_PRIOR : maps->atlas.prior,
                   !entropy && maps->sonar.rover_count > 0 ? sonar_thresholds : ros_thresholds);
    layer->readings = tally.readings_drawn;
    layer->readings_left_off = tally.readings_left_off + maps->readings_left_off;
    return status == CAIRN_OK;
}

static bool draw(const session_view *view, cairn_sonar_method method, bool entropy,
                 map_layer *layer, problem *error) {
    static const char *const titles[] = {[CAIRN_SONAR_REGIONS] = "Occupancy",
                                         [CAIRN_SONAR_INDEPENDENT] =
                                             "Occupancy by independent cells",
                                         [CAIRN_SONAR_EVIDENTIAL] = "Occupancy by Dempster-Shafer"};
    text_format(layer->title, sizeof layer->title, "%s", entropy ? "Entropy" : titles[method]);
    layer->kind = entropy ? MAP_ENTROPY : MAP_OCCUPANCY;
    session_atlas maps;
    const bool drawn =
        session_atlas_gather(&maps, view, method, error) &&
        session_atlas_add_sonar(&maps, view, 0, error) &&
        (paint(&maps, &view->described, entropy, layer) || problem_out_of_memory(error));
    session_atlas_release(&maps);
    return drawn;
}

static bool draw_occupancy(const session_view *view, map_layer *layer, problem *error) {
    return draw(view, CAIRN_SONAR_REGIONS, false, layer, error);
}

static bool draw_independent(const session_view *view, map_layer *layer, problem *error) {
    return draw(view, CAIRN_SONAR_INDEPENDENT, false, layer, error);
}

static bool draw_evidential(const session_view *view, map_layer *layer, problem *error) {
    return draw(view, CAIRN_SONAR_EVIDENTIAL, false, layer, error);
}

static bool draw_entropy(const session_view *view, map_layer *layer, problem *error) {
    return draw(view, CAIRN_SONAR_REGIONS, true, layer, error);
}

const layer_info occupancy_layers[] = {{"occupancy", draw_occupancy, NULL},
                                       {"occupancy-independent", draw_independent, NULL},
                                       {"occupancy-evidential", draw_evidential, NULL},
                                       {"entropy", draw_entropy, NULL},
                                       {0}};
