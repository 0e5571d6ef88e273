/* A session that is put together in the store, where nothing else sees it, and then adopted whole.
 */
#ifndef SERVER_MISSION_ARCHIVE_DRAFT_H
#define SERVER_MISSION_ARCHIVE_DRAFT_H

#include "server/mission/mission.h"
#include "server/store/catalog.h"

/* Start from {0}, with the mission set. */
typedef struct {
    mission *mission;
    catalog_entry entry;
    buffer rovers; /* Of id_pairs. */
    int64_t rover; /* The last one added, whose records `waiting` are. */
    batch waiting;
    size_t accepted;
} draft;

bool draft_begin(draft *self, const json_t *description, problem *error);

/* `there` is the rover's id in the facts. */
bool draft_add_rover(draft *self, const char *name, int64_t there, const json_t *description,
                     problem *error);
bool draft_add_record(draft *self, const record *next, problem *error);

/* Comes last. See store/facts.h. */
bool draft_add_facts(draft *self, span lines, problem *error);

/* Makes it a session if it is `whole`, and otherwise, or if that fails, deletes it. */
bool draft_end(draft *self, bool whole, const char *session_name, problem *error);

#endif
