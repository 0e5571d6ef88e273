/* The station about itself: health, metrics, and the description of this API. */
#include <inttypes.h>
#include <sys/resource.h>

#include "server/api/handlers.h"
#include "server/base/embedded.h"
#include "server/base/json.h"

bool station_health(call *self, problem *error) {
    return call_respond(self, json_pack("{s:s, s:s}", "status", "ok", "version", PACKAGE_VERSION),
                        error);
}

bool station_openapi(call *self, problem *error) {
    json_t *document = json_object();
    for (const embedded_file *file = embedded_openapi; file->name; file++) {
        json_t *part = json_read_object(embedded_text(file), error);
        const bool joined = json_object_update_recursive(document, part) == 0;
        json_decref(part);
        if (!joined) {
            json_decref(document);
            return problem_out_of_memory(error);
        }
    }
    return call_respond(self, document, error);
}

/* Prometheus tells a counter from a gauge by its name, and so does this. */
static void write_metric_head(buffer *out, const char *name, const char *help) {
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name,
                  strstr(name, "_total") ? "counter" : "gauge");
}

static void write_metric(buffer *out, const char *name, const char *help, double value) {
    write_metric_head(out, name, help);
    buffer_printf(out, "%s %.16g\n", name, value);
}

static void write_mission_metrics(buffer *out, mission_totals totals) {
    write_metric(out, "cairn_sessions", "Sessions.", (double)totals.sessions);
    write_metric(out, "cairn_sessions_awake", "Sessions whose estimates are in memory.",
                 (double)totals.sessions_awake);
    write_metric(out, "cairn_rovers", "Rovers, in all sessions.", (double)totals.rovers);
    write_metric(out, "cairn_records_stored", "Records on disk.", (double)totals.records_stored);
    write_metric(out, "cairn_records_pending", "Records awaiting inference.",
                 (double)totals.records_pending);
    write_metric(out, "cairn_records_accepted_total", "New records taken in.",
                 (double)totals.records_accepted);
    write_metric(out, "cairn_records_duplicate_total", "Records that were already stored.",
                 (double)totals.records_duplicate);
    write_metric(out, "cairn_records_processed_total",
                 "Records run through a lane, replays included.", (double)totals.records_processed);
}

static void write_http_metrics(buffer *out, http_totals totals) {
    write_metric(out, "cairn_live_clients", "Open WebSockets.", (double)totals.websockets);
    write_metric_head(out, "cairn_http_responses_total", "Responses, by class of status.");
    for (size_t digit = 2; digit < COUNT_OF(totals.responses); digit++)
        buffer_printf(out, "cairn_http_responses_total{class=\"%zuxx\"} %" PRIu64 "\n", digit,
                      totals.responses[digit]);
}

static void write_process_metrics(buffer *out, cairn_time started_at) {
    struct rusage used = {0};
    getrusage(RUSAGE_SELF, &used);
    write_metric(out, "process_cpu_seconds_total", "User and system processor time.",
                 (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                     cairn_seconds(used.ru_utime.tv_usec + used.ru_stime.tv_usec));
    write_metric(out, "process_start_time_seconds", "When the station started.",
                 cairn_seconds(started_at));
}

static bool count_alerts(database *db, void *context, problem *error) {
    (void)error;
    *(alert_counts *)context = alerts_count(db);
    return true;
}

bool station_metrics(call *self, problem *error) {
    buffer *out = &self->response->body;
    alert_counts alerts;
    if (!store_read(self->api->storage, count_alerts, &alerts, error))
        return false;
    http_add_header(self->response, "Content-Type", "text/plain; version=0.0.4; charset=utf-8");
    write_mission_metrics(out, mission_count(self->api->mission));
    write_metric(out, "cairn_alerts_open", "Alerts whose condition holds.", (double)alerts.open);
    write_metric(out, "cairn_alerts_unacknowledged",
                 "Open alerts that are not acknowledged, shelved or cleared.",
                 (double)alerts.unacknowledged);
    write_metric(out, "cairn_commits_total", "Commits to disk.",
                 (double)store_commit_count(self->api->storage));
    write_http_metrics(out, http_server_count(self->api->server));
    write_process_metrics(out, self->api->started_at);
    return buffer_ok(out, error);
}
