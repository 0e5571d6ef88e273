/* The running station: its sessions and rovers, and the pipeline that keeps their estimates in step
 * with their logs. Safe from any thread. Sessions and rovers are named, never held, so any call may
 * find that one has gone. An `at` is a moment of the past, or CAIRN_NEVER for the present. */
#ifndef SERVER_MISSION_MISSION_H
#define SERVER_MISSION_MISSION_H

#include <jansson.h>

#include "server/formats/map_writer.h"
#include "server/formats/ros_map.h"
#include "server/formats/table_writer.h"
#include "server/record/batch.h"
#include "server/store/routes.h"

typedef struct mission mission;

/* A session, or one of its rovers. */
typedef struct {
    const char *session, *rover; /* `rover` is NULL for the session itself. */
} address;

#define USUAL_SLEEP_AFTER (300 * CAIRN_SECOND)

/* Loads what `storage` holds, and starts bringing its estimates up to date. Those of a session that
 * has not been used for `sleep_after` leave memory, and come back when they are wanted. */
mission *mission_open(store *storage, cairn_time sleep_after, problem *error);

/* Makes every wait in mission_settle fail, now and from now on. */
void mission_interrupt(mission *self);

void mission_close(mission *self);

/* `notify` is called, from any thread and under a lock, whenever an alert changes. It must only
 * pass the word on. NULL stops it. */
void mission_on_alert(mission *self, void (*notify)(void *context), void *context);

/* Creates or replaces a description, from which it removes nulls and what mission_show adds, so
 * that one that was shown can be edited and sent back. Describing a rover creates its session. */
bool mission_describe(mission *self, address who, json_t *description, bool *created,
                      problem *error);

bool mission_remove(mission *self, address who, problem *error);

/* Creates or replaces a network, and recomputes the rovers that it is attached to. Both refuse to
 * leave a rover with a network that does not fit its description. */
bool mission_put_network(mission *self, const char *name, span file, bool *created, problem *error);
bool mission_remove_network(mission *self, const char *name, problem *error);

/* For reading and querying them: see networks/library.h. */
struct library *mission_networks(mission *self);

/* Creates or replaces a route, in the name of `by`, from the stretch of a log that `given` names.
 */
bool mission_teach_route(mission *self, const char *name, const json_t *given, const char *by,
                         route_entry *taught, bool *created, problem *error);

/* For reading them: see routes/shelf.h. */
struct route_shelf *mission_routes(mission *self);

/* Creates or replaces a session's prior map, in the name of `by`. The first two return new JSON:
 * the map's summary. */
json_t *mission_put_prior(mission *self, const char *session_name, ros_map_files files,
                          const char *by, bool *created, problem *error);
json_t *mission_show_prior(mission *self, const char *session_name, problem *error);
bool mission_remove_prior(mission *self, const char *session_name, problem *error);

/* Stores the batch, creating the session and rover if need be. It does not wait for inference. */
bool mission_uplink(mission *self, address who, const batch *records, size_t *accepted,
                    problem *error);

/* Gives a rover its next task, in the name of `by`. Fills in what `given` leaves to the station. */
bool mission_set_task(mission *self, address who, json_t *given, const char *by, problem *error);

/* New JSON: the rover's navigation network, and its last decision. */
json_t *mission_navigation(mission *self, address who, problem *error);

/* For a rover whose task is a repeat. New JSON of its tracker's particles and landmarks; and the
 * version of the route that it follows. */
json_t *mission_tracking(mission *self, address who, cairn_time at, problem *error);
bool mission_write_followed_route(mission *self, address who, cairn_time at, buffer *out,
                                  problem *error);

/* Waits until every record that the session holds now has been processed. */
bool mission_settle(mission *self, const char *session_name, problem *error);

/* The keys of a session and of a rover in the store. */
bool mission_rover_id(mission *self, address who, int64_t *id, problem *error);
bool mission_session_id(mission *self, const char *session_name, int64_t *id, problem *error);

/* Says that the store's alerts were changed from outside the mission. */
void mission_alerts_changed(mission *self);

/* These return new JSON: one session or rover; all sessions (`session_name` NULL) or one's rovers;
 * a rover's state. */
json_t *mission_show(mission *self, address who, problem *error);
json_t *mission_list(mission *self, const char *session_name, problem *error);
json_t *mission_state(mission *self, address who, problem *error);

/* The caller releases the layer's raster, after a failure too. */
bool mission_draw(mission *self, const char *session_name, const char *layer_name, cairn_time at,
                  map_layer *layer, problem *error);

/* Appends a field's hyperparameter posterior as JSON or, given a format, its history. */
bool mission_write_field(mission *self, const char *session_name, const char *name, cairn_time at,
                         const table_format *history_format, buffer *out, problem *error);

/* Waits until the session's estimates are in memory. Only mission_changes, which must not wait,
 * needs this to be called first. */
bool mission_wake(mission *self, const char *session_name, problem *error);

/* What a watcher of one session has been told. Start from {0}. */
typedef struct {
    int64_t session_id;
    uint64_t seen;
} watch_cursor;

/* Appends a live message to the array for each thing that changed since the cursor: a `session`
 * first if descriptions did, then each `rover`, then `rescues`, `commands` and `map`. Fails once
 * the session is gone. */
bool mission_changes(mission *self, const char *session_name, watch_cursor *cursor,
                     json_t *messages, problem *error);

/* Grows whenever any alert changes. */
uint64_t mission_alert_changes(mission *self);

typedef struct {
    uint64_t sessions, sessions_awake, rovers, records_stored, records_pending;
    uint64_t records_accepted, records_duplicate, records_processed; /* Since the start. */
} mission_totals;

mission_totals mission_count(mission *self);

#endif
