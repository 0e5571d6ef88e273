/* Everything but its records that a rover's estimates depend on. */
#ifndef SERVER_MISSION_SETTINGS_H
#define SERVER_MISSION_SETTINGS_H

#include "server/mission/description.h"
#include "server/mission/networks/attachment.h"
#include "server/store/log.h"

typedef struct {
    int64_t rover_id;
    uint64_t fingerprint; /* Changes whenever the rest does. Estimates of another are stale. */
    rover_description rover;
    attachment *network; /* NULL for none. Whoever copies the settings shares it. */
    double resolution;
    cairn_origin origin;
    field_outlines fields;
    /* What the log holds anywhere, later than the present record too. */
    bool sends_fixes, sends_motion;
    /* Set by whoever runs the route lane, for the records in hand. Not in the fingerprint. */
    const struct duties *duties;
} settings;

/* Stands for one description of one rover, across restarts. */
uint64_t settings_hash_description(span description, cairn_time created_at);

/* Sets what follows from the session and the log, and the fingerprint. `session_fix` is the
 * earliest of all the session's rovers. */
void settings_derive(settings *self, uint64_t description_hash, const session_description *session,
                     first_fix session_fix, const log_summary *log);

#endif
