/* The `dropouts` series: each sonar reading, and what the session's whole map makes of it. */
#include <stdlib.h>

#include "server/mission/estimators/session_atlas.h"
#include "server/mission/estimators/sonar.h"

typedef struct {
    estimates *shown; /* Keeps the soundings alive. */
    const cairn_soundings *soundings;
    cairn_soundings_cursor cursor;
    size_t first_page, end_page;   /* Those that the request can need. */
    cairn_sonar_verdict *verdicts; /* For each place in them. */
} review;

static void close_review(void *state) {
    review *self = state;
    estimates_release(self->shown);
    free(self->verdicts);
    free(self);
}

/* A reading may repeat an older one, but only one from the same spot. */
static cairn_box choose_pages(review *self, cairn_time from, cairn_time to) {
    const size_t count = cairn_soundings_page_count(self->soundings);
    size_t start = 0;
    for (; self->end_page < count; self->end_page++) {
        const cairn_time t = cairn_soundings_page(self->soundings, self->end_page)->readings[0].t;
        if (t > to)
            break;
        start = t < from ? self->end_page : start;
    }
    const size_t spot_pages =
        1 + CAIRN_SONAR_SENSORS * CAIRN_RANGES_AT_A_SPOT / CAIRN_PAGE_READINGS;
    self->first_page = start > spot_pages ? start - spot_pages : 0;
    cairn_box box = cairn_box_nowhere();
    for (size_t i = self->first_page; i < self->end_page; i++) {
        const cairn_sonar_page *page = cairn_soundings_page(self->soundings, i);
        for (size_t k = 0; k < page->count; k++)
            box = cairn_box_union(box, cairn_box_around(page->readings[k].apex, 0));
    }
    return box;
}

static bool fetch_verdicts(review *self, const session_view *view, const cairn_survey_input *heard,
                           cairn_box box, problem *error) {
    size_t rover = 0;
    while (heard->rovers[rover] != self->soundings)
        rover++;
    const size_t pages = self->end_page - self->first_page;
    self->verdicts = calloc(pages + 1, CAIRN_PAGE_READINGS * sizeof *self->verdicts);
    if (!self->verdicts)
        return problem_out_of_memory(error);
    const cairn_survey *survey = sonar_cache_open(view->sonar, heard, box, 0, error);
    if (!survey)
        return false;
    for (size_t i = 0; i < pages; i++) {
        const cairn_sonar_page *page = cairn_soundings_page(self->soundings, self->first_page + i);
        for (size_t k = 0; k < page->count; k++)
            self->verdicts[i * CAIRN_PAGE_READINGS + k] =
                cairn_survey_verdict(survey, rover, &page->readings[k]);
    }
    sonar_cache_close(view->sonar);
    return true;
}

static void find_soundings(review *self, const session_view *view, int64_t rover) {
    for (size_t i = 0; i < session_view_count(view); i++) {
        const sonar *heard = session_view_state(view, i, ESTIMATOR_SONAR);
        if (session_view_rover(view, i)->id == rover &&
            heard->resolution == view->described.resolution &&
            cairn_soundings_page_count(heard->soundings) > 0) {
            self->shown = estimates_share(session_view_rover(view, i)->shown);
            self->soundings = heard->soundings;
        }
    }
}

static void *open_review(const session_view *view, review_request request, problem *error) {
    review *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    find_soundings(self, view, request.rover);
    if (!self->soundings)
        return self;
    session_atlas maps;
    const bool opened = session_atlas_gather(&maps, view, CAIRN_SONAR_REGIONS, error) &&
                        fetch_verdicts(self, view, &maps.sonar,
                                       choose_pages(self, request.from, request.to), error);
    session_atlas_release(&maps);
    if (opened)
        return self;
    close_review(self);
    return NULL;
}

static cairn_sonar_verdict verdict_on(review *self, const cairn_sonar_reading *reading) {
    const size_t first = self->first_page * CAIRN_PAGE_READINGS;
    size_t place;
    return self->soundings &&
                   cairn_soundings_find(self->soundings, &self->cursor, reading, &place) &&
                   place >= first
               ? self->verdicts[place - first]
               : (cairn_sonar_verdict){NAN, NAN};
}

static void list_rows(void *state, const step_context *context, buffer *rows) {
    cairn_sonar_reading reading;
    for (sonar_walk walk = sonar_walk_start(context);
         walk.placed && sonar_walk_next(&walk, &reading);) {
        const cairn_sonar_verdict verdict = verdict_on(state, &reading);
        const table_row row = {{{.text = context->settings->rover.sensors[reading.sensor].name},
                                {.number = reading.apex.x},
                                {.number = reading.apex.y},
                                {.number = reading.theta},
                                {.number = reading.beam},
                                {.number = reading.range},
                                {.number = reading.echo},
                                {.number = verdict.dropout},
                                {.number = verdict.rate}}};
        buffer_append(rows, &row, sizeof row);
    }
}

static const char *const columns[] = {"sensor", "x",    "y",         "theta", "beam",
                                      "range",  "echo", "p_dropout", "rate",  NULL};
static const hindsight reviewer = {
    .lane = LANE_MAPS, .open = open_review, .rows = list_rows, .close = close_review};

const series_info sonar_series[] = {{.name = "dropouts",
                                     .columns = columns,
                                     .members = MEMBER_BIT(MEMBER_RANGES),
                                     .review = &reviewer},
                                    {0}};
