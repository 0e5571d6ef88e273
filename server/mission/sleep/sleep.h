/* Idle sessions leave memory.
 *
 * A session that nobody has used for a while falls asleep: its estimates are saved as checkpoints
 * and freed, with its prior map and whatever was solved for it. Descriptions, log summaries, tasks
 * and unanswered commands stay, so listing it, reading its alerts and noticing silence do not wake
 * it. Any change does, and any reading of its estimates. Waking is a restart of that one session,
 * and a station starts with all of them asleep. */
#ifndef SERVER_MISSION_SLEEP_SLEEP_H
#define SERVER_MISSION_SLEEP_SLEEP_H

#include "server/mission/mission.h"

struct rover;
struct session;

typedef enum {
    SESSION_LOADING, /* Not all of it is registered yet. */
    SESSION_ASLEEP,
    SESSION_WAKING,    /* Its prior map and its rescues are being read. */
    SESSION_RESTORING, /* Its lanes run, and some have yet to show anything. */
    SESSION_AWAKE
} sleep_stage;

/* A session's share, under the mission's lock. */
typedef struct {
    sleep_stage stage;
    cairn_time used_at; /* On the steady clock. CAIRN_DAWN if not since the station started. */
    bool behind;        /* It is asleep, though its checkpoints do not reach the end of its logs. */
    bool prior_stowed;  /* If it has a prior map, that is in the store alone. */
} slumber;

/* waking.c. These need the lock. */

/* Whether its lanes may run; and whether they all show something. */
bool session_is_running(const struct session *self);
bool session_is_awake(struct session *self);

/* Both start to wake it, without waiting. The second also keeps it from sleep for a while. */
void session_rouse(mission *station, struct session *self);
void session_use(mission *station, struct session *self);

/* As registry_session and registry_rover, for whoever reads estimates or the prior map. They use
 * the session, and give up the lock while it wakes. The caller must hold no other lock. */
struct session *awake_session(mission *station, const char *name, problem *error);
struct rover *awake_rover(mission *station, address who, problem *error);

/* sleeping.c */

/* Whether its checkpoints reach the end of every log. It reads the cache with no lock, and so is
 * only for when the station starts. */
bool session_is_saved(const mission *station, const struct session *self);

/* Needs the lock. Whether it is awake, with nothing left to work out. */
bool session_is_at_rest(struct session *self);

/* For one that is at rest. Needs the lock, which it gives up while it saves: the session may be
 * gone afterwards. It stays awake if it is used meanwhile, or cannot be saved. */
void session_put_to_sleep(mission *station, struct session *self);

/* keeper.c. The thread that chooses which sessions sleep, and which catch up. */
void *sleep_keeper_run(void *context);

#endif
