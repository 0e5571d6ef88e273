/* Sessions and rovers, and their descriptions. */
#ifndef SERVER_STORE_CATALOG_H
#define SERVER_STORE_CATALOG_H

#include "server/store/store.h"

typedef struct {
    int64_t id;         /* 0 until it is stored. */
    int64_t session_id; /* 0 for a session. */
    char name[NAME_SIZE];
    span description; /* JSON */
    cairn_time created_at;
} catalog_entry;

/* Creates the entry and sets its id, or replaces its description. */
bool catalog_save(store *self, catalog_entry *entry, problem *error);

/* Takes with it all that belongs to it. */
bool catalog_delete(store *self, const catalog_entry *entry, problem *error);

/* A *draft* is a session that is still being put together, under a name that no user can give. */
void catalog_name_draft(catalog_entry *entry);
bool catalog_rename(store *self, int64_t id, const char *name, problem *error);
bool catalog_delete_drafts(store *self, problem *error);

/* The entry holds only during the call. */
typedef bool catalog_visitor(database *db, const catalog_entry *entry, void *context,
                             problem *error);

/* Visits each session, or only that of `id` if it is not 0, and then each of its rovers. */
bool catalog_visit(store *self, int64_t id, catalog_visitor *visit, void *context, problem *error);

#endif
