/* The files of sessions' prior maps. */
#ifndef SERVER_STORE_PRIOR_MAPS_H
#define SERVER_STORE_PRIOR_MAPS_H

#include "server/store/store.h"

typedef struct {
    int64_t session_id;
    char set_by[NAME_SIZE];
    cairn_time set_at;
    span yaml, image;
} stored_prior_map;

/* Creates or replaces it. The session must exist. */
bool prior_maps_save(store *self, const stored_prior_map *map, bool *created, problem *error);

/* The files hold only during the call. */
typedef bool prior_map_visitor(const stored_prior_map *map, void *context, problem *error);

/* Succeeds without a visit if the session has none. */
bool prior_maps_visit(store *self, int64_t session_id, prior_map_visitor *visit, void *context,
                      problem *error);

bool prior_maps_remove(store *self, int64_t session_id, bool *existed, problem *error);

#endif
