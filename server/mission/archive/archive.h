/* A whole session as one ZIP file, which another station imports. docs/storage.md has its form. */
#ifndef SERVER_MISSION_ARCHIVE_ARCHIVE_H
#define SERVER_MISSION_ARCHIVE_ARCHIVE_H

#include "server/mission/importing.h"

#define ARCHIVE_FORMAT "cairn-session"
enum { ARCHIVE_VERSION = 1 };

/* Its entries. */
#define ARCHIVE_MANIFEST "session.json"
#define ARCHIVE_FACTS "facts.ndjson"
#define ARCHIVE_PRIOR_YAML "prior/map.yaml"
#define ARCHIVE_PRIOR_IMAGE "prior/image"
#define ARCHIVE_NETWORK "networks/%s"
#define ARCHIVE_TELEMETRY "rovers/%s.ndjson"

enum { ARCHIVE_ENTRY_SIZE = NAME_SIZE + 32 };

/* New JSON: the manifest of one of the station's own sessions. */
json_t *mission_manifest(mission *self, const char *session_name, int64_t *id, problem *error);

typedef struct packer packer;

packer *packer_open(mission *station, const char *session_name, problem *error);

/* Appends the next part, which may be nothing. `*more` turns false with the last. */
bool packer_next(packer *self, buffer *out, bool *more, problem *error);

void packer_close(packer *self);

/* New JSON: the checked manifest; a few words about it; and its networks' names, as keys. */
json_t *archive_manifest(const char *path, problem *error);
json_t *archive_summary(const json_t *manifest);
json_t *archive_networks(const json_t *manifest);

int64_t archive_records(const json_t *manifest);

/* The session appears whole or not at all, under a name that must be free. */
bool mission_import_archive(mission *self, const char *session_name, const char *path,
                            const log_watcher *watcher, import_tally *tally, problem *error);

/* Makes a session of the same records, tasks and marks under the descriptions in `given`, and gives
 * its name. */
bool mission_copy_session(mission *self, const char *session_name, json_t *given,
                          char name[NAME_SIZE], problem *error);

#endif
