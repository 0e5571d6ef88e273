/* Plots of one number against time. A plot is a stream of one part, so that it is made at a low
 * priority. */
#include "server/mission/plots/plots.h"
#include "server/api/handlers.h"

enum { USUAL_POINTS = 1500, POINTS_LIMIT = 10000 };

bool plots_list(call *self, problem *error) {
    return call_respond_list(self, mission_list_plots(self->api->mission, self->who, error), NULL,
                             error);
}

static bool write_plot(void *state, buffer *out, bool *more, problem *error) {
    const call *asked = state;
    plot_request request = {http_query(asked->request, "name"), CAIRN_DAWN, CAIRN_NEVER,
                            USUAL_POINTS};
    *more = false;
    if (!call_query_range(asked, &request.from, &request.to, error) ||
        !call_query_count(asked, "points", 2, POINTS_LIMIT, &request.points, error))
        return false;
    if (!request.name || !strchr(request.name, '.') || !text_is_utf8(span_of(request.name)))
        return problem_in_member(error, "name", "", "must say what to plot, as in wheel.v");
    if (!mission_write_plot(asked->api->mission, asked->who, &request, out, error))
        return false;
    http_add_header(asked->response, "Content-Type", "application/json");
    return true;
}

bool plots_get(call *self, problem *error) {
    (void)error;
    self->response->stream = (http_stream){.next = write_plot, .state = self};
    return true;
}
