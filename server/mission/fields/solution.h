/* What all of a session's rovers say of its fields together: their smoothed tracks, and each
 * field's posterior and map. Each part is solved when it is first asked for, and kept until the
 * rovers' marks or the description change. It is a counted reference, which may outlive its
 * session. */
#ifndef SERVER_MISSION_FIELDS_SOLUTION_H
#define SERVER_MISSION_FIELDS_SOLUTION_H

#include "core/field/smoother.h"
#include "server/base/turnstile.h"
#include "server/mission/fields/sequential_run.h"

typedef struct field_solution field_solution;
struct session_view;

typedef struct {
    field_description described;
    cairn_samples samples;
    cairn_level level;
    cairn_candidate gauged;
    bool weighed;
    cairn_field_model model;
    cairn_history history;
    float *mean, *variance; /* NULL until it is mapped. */
    sequential_run run;
} solved_field;

/* `solving` limits how many sessions solve at once. NULL when out of memory. */
field_solution *field_solution_create(turnstile *solving);

/* Both take NULL. */
field_solution *field_solution_share(field_solution *self);
void field_solution_release(field_solution *self);

/* Takes the view's solution for the caller alone until it is closed, unless this fails. The view is
 * of the fields lane. What the calls below give holds until then. */
bool field_solution_open(const struct session_view *view, problem *error);
void field_solution_close(const struct session_view *view);

/* With its posterior, and if `mapped` its map. PROBLEM_NOT_FOUND if it has no sample. */
const solved_field *field_solution_field(const struct session_view *view, const char *name,
                                         bool mapped, problem *error);

/* A point for each mark of the view's rover `index`. If it samples a sequential field they are that
 * filter's, and otherwise the smoother's. */
const cairn_track_point *field_solution_track(const struct session_view *view, size_t index,
                                              problem *error);

#endif
