/* The files of Bayesian networks, by name. */
#ifndef SERVER_STORE_NETWORKS_H
#define SERVER_STORE_NETWORKS_H

#include "server/store/store.h"

enum { STORED_NETWORK_LIMIT = 1000 };

typedef struct {
    int64_t id; /* Of one version: it changes when the file is replaced. */
    char name[NAME_SIZE];
    int64_t nodes;
} network_entry;

/* Creates or replaces the entry, and sets its id. */
bool networks_save(store *self, network_entry *entry, span file, bool *created, problem *error);

/* Fills in the entry of that name, and appends its file unless `file` is NULL. */
bool networks_find(store *self, const char *name, network_entry *entry, buffer *file,
                   problem *error);

bool networks_remove(store *self, const char *name, problem *error);

/* Appends a network_entry for each, by name. */
bool networks_select(store *self, buffer *entries, problem *error);

#endif
