/* Plots of one number against time, reduced to about as many points as a screen has.
 *
 * The first plot of a number reads the whole log, and leaves a digest. Later ones read only the new
 * records, and the two ends of their range. Safe from any thread. */
#ifndef SERVER_MISSION_PLOTS_PLOTS_H
#define SERVER_MISSION_PLOTS_PLOTS_H

#include "server/mission/mission.h"

enum { DIGEST_LIMIT = 24 };

/* The last used is first. Under the mission's lock. Start from {0}. */
typedef struct {
    struct kept_digest *recent[DIGEST_LIMIT];
} digest_shelf;

void digest_shelf_forget(digest_shelf *self, int64_t rover_id);
void digest_shelf_release(digest_shelf *self);

typedef struct {
    const char *name;
    cairn_time from, to; /* Both included. */
    int64_t points;
} plot_request;

/* New JSON: an array of what can be plotted. */
json_t *mission_list_plots(mission *self, address who, problem *error);

/* Appends the plot as JSON. */
bool mission_write_plot(mission *self, address who, const plot_request *request, buffer *out,
                        problem *error);

#endif
