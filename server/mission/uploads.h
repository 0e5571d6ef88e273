/* Files that have been sent to be imported, and the work on them, which runs in the background.
 * They lie in the data folder until they are imported, and do not outlast a restart. Safe from any
 * thread. */
#ifndef SERVER_MISSION_UPLOADS_H
#define SERVER_MISSION_UPLOADS_H

#include "server/mission/mission.h"

#define UPLOAD_LIMIT ((size_t)256 * 1024 * MIB)

typedef struct uploads uploads;

uploads *uploads_open(mission *station, const char *data_folder, problem *error);

/* Stops the work under way. Takes NULL. */
void uploads_close(uploads *self);

/* Where a file that is arriving should be written. */
const char *uploads_folder(const uploads *self);

/* The first three return new JSON: the upload. */

/* Moves the file at `path`, which is in that folder, and starts to inspect it. */
json_t *uploads_add(uploads *self, const char *path, const char *name, problem *error);
json_t *uploads_show(uploads *self, int64_t id, problem *error);
json_t *uploads_import(uploads *self, int64_t id, json_t *given, problem *error);

/* Also stops the work on it. */
bool uploads_remove(uploads *self, int64_t id, problem *error);

#endif
