/* Saved estimates: a cache, in a database file of its own. Safe from any thread.
 *
 * Nothing here can fail. A file from another build or station, a damaged one, or a write that does
 * not fit only means that estimates are recomputed from further back. */
#ifndef SERVER_STORE_CHECKPOINTS_H
#define SERVER_STORE_CHECKPOINTS_H

#include "server/store/store.h"

typedef struct checkpoints checkpoints;

typedef struct {
    int64_t rover;
    uint64_t fingerprint; /* Of the settings that it was computed with. */
    int64_t revision;     /* Of the log at the time. */
    cairn_time t;         /* It covers every record up to here. */
} checkpoint_key;

/* Opens cache/NAME.db in the store's folder. NULL is a cache that keeps nothing. */
checkpoints *checkpoints_open(const store *owner, const char *name);
void checkpoints_close(checkpoints *self);

void checkpoints_save(checkpoints *self, const checkpoint_key *key, span state);

/* For estimates that are about to leave memory. It replaces the rover's last parting one, so that
 * a rover which often comes and goes does not fill the cache. */
void checkpoints_save_parting(checkpoints *self, const checkpoint_key *key, span state);

/* Whether there is one with just this key. Its state is not read. */
bool checkpoints_have(checkpoints *self, const checkpoint_key *key);

/* Finds the latest with the key's rover and fingerprint at or before its time. Sets the key's
 * revision and time, and replaces `state`, which is left empty if it is damaged. */
bool checkpoints_find(checkpoints *self, checkpoint_key *key, buffer *state);

/* Drops the rover's checkpoints that have another fingerprint than the key, a later revision, or a
 * later time. */
void checkpoints_keep_only(checkpoints *self, const checkpoint_key *key);

#endif
