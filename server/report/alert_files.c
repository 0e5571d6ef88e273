/* An analysis's alerts, as JSON and CSV. */
#include <stdlib.h>

#include "server/base/json.h"
#include "server/report/findings.h"
#include "server/store/alerts.h"

typedef struct {
    int64_t session;
    buffer found; /* Of alert. */
} selection;

static bool select_all(database *db, void *context, problem *error) {
    selection *self = context;
    alerts_select(db, self->session, ALERTS_AFTER_ID, 0, INT64_MAX, &self->found);
    return buffer_ok(&self->found, error);
}

static int by_time(const void *left, const void *right) {
    const alert *a = left, *b = right;
    return a->t != b->t ? (a->t > b->t) - (a->t < b->t) : strcmp(a->kind, b->kind);
}

/* Only what follows from the log, so that the same log gives the same file. */
static bool add_alert(findings *self, const alert *next) {
    json_t *shown = json_pack(
        "{s:I, s:s, s:s, s:o, s:o, s:n, s:n}", "id", (json_int_t)json_array_size(self->alerts) + 1,
        "kind", next->kind, "severity", alert_severities[alert_severity_of(next->kind)], "t",
        json_time(next->t), "cleared_t", json_time(next->cleared_t), "x", "y");
    buffer_append(&self->alert_times, &next->t, sizeof next->t);
    return json_array_append_new(self->alerts, shown) == 0 &&
           alert_add_evidence(shown, span_of(next->evidence)) && !self->alert_times.failed;
}

bool findings_read_alerts(findings *self, problem *error) {
    const analysis_request *asked = self->asked;
    selection all = {0};
    bool read = mission_session_id(asked->mission, asked->who.session, &all.session, error) &&
                store_read(asked->storage, select_all, &all, error);
    alert *alerts = BUFFER_ITEMS(alert, &all.found);
    const size_t count = BUFFER_COUNT(alert, &all.found);
    if (count > 0)
        qsort(alerts, count, sizeof *alerts, by_time);
    self->alerts = json_array();
    for (size_t i = 0; read && i < count; i++)
        read = alerts[i].withdrawn || add_alert(self, &alerts[i]) || problem_out_of_memory(error);
    buffer_release(&all.found);
    return read;
}

bool findings_alert_is_grave(const findings *self, size_t index) {
    const json_t *kind = json_object_get(json_array_get(self->alerts, index), "kind");
    return alert_severity_of(json_string_value(kind)) > SEVERITY_WARNING;
}

static void place_alerts(const findings *self) {
    const buffer *places = &self->tracks[TRACK_POSE].places;
    for (size_t i = 0; i < BUFFER_COUNT(cairn_point, places); i++) {
        const cairn_point at = BUFFER_ITEMS(const cairn_point, places)[i];
        json_object_set_new(json_array_get(self->alerts, i), "x", json_estimate(at.x));
        json_object_set_new(json_array_get(self->alerts, i), "y", json_estimate(at.y));
    }
}

static void write_csv(buffer *out, const findings *self) {
    static const char *const columns[] = {"id", "kind", "severity", "cleared_t", "x", "y", NULL};
    table_write_header(out, TABLE_CSV, columns);
    for (size_t i = 0; i < json_array_size(self->alerts); i++) {
        table_cell cells[COUNT_OF(columns)];
        for (size_t k = 0; columns[k]; k++) {
            const json_t *value = json_object_get(json_array_get(self->alerts, i), columns[k]);
            cells[k] = (table_cell){json_is_number(value) ? json_number_value(value) : NAN,
                                    json_string_value(value)};
        }
        table_write_row(out, TABLE_CSV, columns,
                        BUFFER_ITEMS(const cairn_time, &self->alert_times)[i], cells);
    }
}

bool findings_write_alerts(findings *self, problem *error) {
    place_alerts(self);
    result_file file = result_file_start(self->asked->folder, "alerts", "csv");
    write_csv(&file.pending, self);
    if (!result_file_finish(&file, true, error))
        return false;
    file = result_file_start(self->asked->folder, "alerts", "json");
    json_write(&file.pending, self->alerts);
    buffer_put(&file.pending, '\n');
    return result_file_finish(&file, true, error);
}
