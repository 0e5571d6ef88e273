#include "server/mission/calibration/calibration.h"

#include <stdlib.h>

#include "server/mission/calibration/rehearsal.h"
#include "server/mission/registry.h"

typedef struct {
    rehearsal trial;
    cairn_mobility_tallies tallies;
    cairn_mobility_config present, fitted;
} calibration;

static bool copy_rover(calibration *self, mission *station, address who, problem *error) {
    pthread_mutex_lock(&station->lock);
    const rover *found = registry_rover(station, who, error);
    if (found) {
        self->trial.settings = found->settings;
        self->trial.last_t = found->log.last_t;
    }
    pthread_mutex_unlock(&station->lock);
    self->trial.settings.network = NULL;
    self->trial.storage = station->storage;
    self->present = self->trial.settings.rover.mobility;
    return found != NULL;
}

static bool copy_marks(cairn_marks *marks, mission *station, address who, problem *error) {
    buffer found = {0};
    const bool listed = mission_list_marks(station, who, &found, error);
    for (size_t i = 0; i < BUFFER_COUNT(stored_mark, &found) && i < CAIRN_MARK_LIMIT; i++)
        marks->items[marks->count++] = BUFFER_ITEMS(const stored_mark, &found)[i].is;
    buffer_release(&found);
    return listed;
}

/* Three significant digits, within what a description takes: the settings are for people too. */
static double tidied(double value) {
    if (value == 0)
        return 0;
    const double kept = cairn_clamp(value, 1e-12, 1e4);
    const double scale = pow(10, fmax(2 - floor(log10(kept)), 0));
    return round(kept * scale) / scale;
}

static bool check_fit(cairn_fit_outcome outcome, cairn_mobility_model chosen, problem *error) {
    if (outcome == CAIRN_FIT_ALIKE)
        return problem_set(error, PROBLEM_INVALID,
                           "the stretches marked \"driving\" cannot be told from being stuck; mark "
                           "as \"driving\" only where the rover gets along, and as \"stuck\" only "
                           "where it does not");
    return outcome == CAIRN_FIT_DONE ||
           problem_set(error, PROBLEM_INVALID,
                       "mark at least a few seconds as \"%s\", in which the wheels turn and the "
                       "rover sends \"wheel\" and %s",
                       mark_label_names[outcome == CAIRN_FIT_NO_STUCK ? CAIRN_MARK_STUCK
                                                                      : CAIRN_MARK_DRIVING],
                       chosen == CAIRN_MOBILITY_ROBUST ? "either \"measured\" or fixes"
                                                       : "\"measured\"");
}

/* The marks are read by the default detector, so that a second fit gives what the first did. */
static bool fit(calibration *self, problem *error) {
    cairn_mobility_config *reader = &self->trial.settings.rover.mobility, *fitted = &self->fitted;
    *reader = cairn_mobility_defaults();
    if (!rehearsal_tally(&self->trial, &self->tallies, error))
        return false;
    fitted->dead_band = reader->dead_band =
        tidied(cairn_mobility_fit_dead_band(&self->tallies, self->present.dead_band));
    return rehearsal_tally(&self->trial, &self->tallies, error) &&
           check_fit(fitted->model == CAIRN_MOBILITY_ROBUST
                         ? cairn_mobility_fit_robust(&self->tallies, &fitted->robust)
                         : cairn_mobility_fit_published(&self->tallies, &fitted->published),
                     fitted->model, error);
}

static json_t *gaussian_json(cairn_gaussian shown) {
    return json_pack("{s:f, s:f}", "mean", tidied(shown.mean), "variance", tidied(shown.variance));
}

static json_t *settings_json(const cairn_mobility_config *shown) {
    const char *chosen = mobility_model_names[shown->model];
    const cairn_published_model *four = &shown->published;
    json_t *mobility =
        shown->model == CAIRN_MOBILITY_ROBUST
            ? json_pack("{s:s, s:f, s:f}", "model", chosen, "stuck_ratio",
                        tidied(shown->robust.stuck_ratio), "slip_ratio",
                        tidied(shown->robust.slip_ratio))
            : json_pack("{s:s, s:o, s:o, s:o, s:o}", "model", chosen, "diverged",
                        gaussian_json(four->diverged), "consistent",
                        gaussian_json(four->consistent), "moving", gaussian_json(four->moving),
                        "stopped", gaussian_json(four->stopped));
    return json_pack("{s:o, s:f}", "mobility", mobility, "dead_band", shown->dead_band);
}

static json_t *notes_json(const calibration *self) {
    const cairn_mobility_model chosen = self->fitted.model;
    const char *const notes[] = {
        cairn_mobility_tallied(&self->tallies, chosen, CAIRN_MARK_STUCK)
            ? NULL
            : "Too little is marked as stuck, with the wheels turning, so the thresholds rest on "
              "the driving alone.",
        cairn_mobility_tallied(&self->tallies, chosen, CAIRN_MARK_STOPPED)
            ? NULL
            : "Too little is marked as stopped, so the dead band is not fitted to the rover's noise.",
        chosen == CAIRN_MOBILITY_ROBUST
            ? NULL
            : "The published model suits only the speeds that were marked, and forgets an "
              "entrapment when the wheels stop."};
    json_t *shown = json_array();
    for (size_t i = 0; i < sizeof notes / sizeof *notes; i++)
        if (notes[i])
            json_array_append_new(shown, json_string(notes[i]));
    return shown;
}

/* The proposal is read as a description is, so what is tried is exactly what would be applied. */
static json_t *compare(calibration *self, problem *error) {
    rover_description *tried = &self->trial.settings.rover;
    json_t *proposal = settings_json(&self->fitted);
    tried->mobility = self->present;
    json_t *current = rehearsal_score(&self->trial, error), *proposed = NULL, *shown = NULL;
    if (current && rover_description_read(proposal, tried, error))
        proposed = rehearsal_score(&self->trial, error);
    if (proposed)
        shown = json_pack("{s:O, s:o, s:O, s:O}", "settings", proposal, "notes", notes_json(self),
                          "current", current, "proposed", proposed);
    if (proposed && !shown)
        problem_out_of_memory(error);
    json_decref(proposal);
    json_decref(current);
    json_decref(proposed);
    return shown;
}

/* The description is read only now, since it may have been edited while the log was run. */
static bool apply(mission *self, address who, json_t *proposal, problem *error) {
    pthread_mutex_lock(&self->lock);
    const rover *found = registry_rover(self, who, error);
    json_t *description = found ? json_deep_copy(found->is.description) : NULL;
    pthread_mutex_unlock(&self->lock);
    bool created;
    const bool applied = found &&
                         (json_object_update_recursive(description, proposal) == 0 ||
                          problem_out_of_memory(error)) &&
                         mission_describe(self, who, description, &created, error);
    json_decref(description);
    return applied;
}

json_t *mission_calibrate(mission *self, address who, calibration_request request, problem *error) {
    calibration *work = calloc(1, sizeof *work);
    if (!work) {
        problem_out_of_memory(error);
        return NULL;
    }
    json_t *shown = NULL;
    if (copy_rover(work, self, who, error) && copy_marks(&work->trial.marks, self, who, error)) {
        work->fitted.model = request.model == MODEL_IN_USE ? work->present.model
                                                           : (cairn_mobility_model)request.model;
        shown = fit(work, error) ? compare(work, error) : NULL;
    }
    free(work);
    if (!shown || !request.apply || apply(self, who, json_object_get(shown, "settings"), error))
        return shown;
    json_decref(shown);
    return NULL;
}
