/* Writes a field's hyperparameter posterior, and its history. */
#include <stdlib.h>

#include "server/base/json.h"
#include "server/mission/registry.h"

/* Hyperparameters are in the user's units, so they keep six digits however small. */
static json_t *six_digits(double value) {
    char text[32];
    text_format(text, sizeof text, "%.6g", value);
    return json_real(strtod(text, NULL));
}

static void write_posterior(buffer *out, const solved_field *field) {
    const cairn_field_model *prior = &field->model;
    const double *probabilities = field->history.after[field->history.count - 1].probabilities;
    const double resolution = prior->lattice.resolution;
    json_t *candidates = json_array();
    for (size_t i = 0; i < prior->candidate_count; i++) {
        const cairn_candidate next = prior->candidates[i];
        json_array_append_new(
            candidates,
            json_pack("{s:o, s:o, s:o, s:o, s:o, s:o}", "kappa",
                      six_digits(cairn_candidate_kappa(next, resolution)), "alpha",
                      six_digits(cairn_candidate_alpha(next, resolution)), "length",
                      six_digits(next.length), "sigma", six_digits(next.sigma), "noise",
                      six_digits(next.noise), "probability", json_estimate(probabilities[i])));
    }
    json_t *shown = json_pack("{s:s, s:s, s:I, s:o, s:f, s:o}", "name", field->described.is.name,
                              "method", field_method_names[field->described.is.method], "samples",
                              (json_int_t)field->samples.count, "mean", six_digits(prior->mean),
                              "resolution", resolution, "candidates", candidates);
    out->failed |= !shown;
    if (shown)
        json_write(out, shown);
    buffer_put(out, '\n');
    json_decref(shown);
}

static void write_history(buffer *out, const solved_field *field, table_format format) {
    const size_t count = field->model.candidate_count;
    char names[CAIRN_CANDIDATE_LIMIT][8];
    const char *columns[CAIRN_CANDIDATE_LIMIT + 2] = {"samples"};
    for (size_t k = 0; k < count; k++) {
        text_format(names[k], sizeof names[k], "p%zu", k);
        columns[k + 1] = names[k];
    }
    table_write_header(out, format, columns);
    for (const cairn_posterior *row = field->history.after;
         row < field->history.after + field->history.count; row++) {
        table_cell cells[CAIRN_CANDIDATE_LIMIT + 1] = {{.number = (double)row->samples}};
        for (size_t k = 0; k < count; k++)
            cells[k + 1].number = row->probabilities[k];
        table_write_row(out, format, columns, row->t, cells);
    }
}

bool mission_write_field(mission *self, const char *session_name, const char *name, cairn_time at,
                         const table_format *history_format, buffer *out, problem *error) {
    session_view view = {0};
    bool written = mission_view(self, session_name, LANE_FIELDS, at, &view, error) &&
                   field_solution_open(&view, error);
    if (written) {
        const solved_field *field = field_solution_field(&view, name, false, error);
        if (field && history_format)
            write_history(out, field, *history_format);
        else if (field)
            write_posterior(out, field);
        written = field != NULL;
        field_solution_close(&view);
    }
    session_view_release(&view);
    return written && buffer_ok(out, error);
}
