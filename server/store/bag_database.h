/* Reads a ROS 2 bag's SQLite file, which is a stranger's: nothing is written, in it or beside it,
 * and no view or virtual table of it is run. Damage is PROBLEM_MALFORMED. */
#ifndef SERVER_STORE_BAG_DATABASE_H
#define SERVER_STORE_BAG_DATABASE_H

#include <stdint.h>

#include "server/base/buffer.h"

typedef struct bag_database bag_database;

bool bag_database_recognises(span start);

/* Of a file of `size` bytes that begins with `start`, how many are in whole pages. A file must be
 * cut to that before it is opened, or what its last page lacks is read as zeros. */
uint64_t bag_database_whole_size(span start, uint64_t size);

/* The file may be unlinked once it is open. No value longer than `limit` is read. */
bag_database *bag_database_open(const char *path, size_t limit, problem *error);
void bag_database_close(bag_database *self);

typedef bool bag_topic_visitor(void *context, int64_t id, span name, span type, problem *error);

/* Visits the topics, and goes to before the first message. */
bool bag_database_start(bag_database *self, bag_topic_visitor *visit, void *context,
                        problem *error);

/* In the order of recording. At the end it is false, with PROBLEM_NONE. */
bool bag_database_next(bag_database *self, int64_t *topic, int64_t *nanoseconds, problem *error);

/* Of that message. It holds until the next call. */
bool bag_database_payload(bag_database *self, span *payload, problem *error);

/* How far through the messages it is, from 0 to 1, or NaN. */
double bag_database_share(const bag_database *self);

#endif
