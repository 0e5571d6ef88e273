/* The stored networks, ready for use: a cache of models, and a bound on the work done with them.
 *
 * Safe from any thread. Work runs on its caller's, with no lock held, and a caller who finds too
 * much of it under way gets PROBLEM_UNAVAILABLE. */
#ifndef SERVER_MISSION_NETWORKS_LIBRARY_H
#define SERVER_MISSION_NETWORKS_LIBRARY_H

#include "server/mission/networks/model.h"
#include "server/store/store.h"

typedef struct library library;

/* NULL when out of memory. */
library *library_open(store *storage);
void library_close(library *self);

/* The caller releases the model: the stored one of that name, or a new one that is not stored. */
model *library_find(library *self, const char *name, problem *error);
model *library_read(library *self, const char *name, span file, problem *error);

/* `fresh` is what library_read made of `file`. */
bool library_save(library *self, model *fresh, span file, bool *created, problem *error);

const cairn_junction *library_compile(library *self, model *wanted, problem *error);

/* As inquiry_answer. */
json_t *library_ask(library *self, const char *name, const json_t *question, problem *error);

bool library_write(library *self, const char *name, network_writer *write, buffer *out,
                   problem *error);

#endif
