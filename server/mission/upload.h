/* One uploaded file: inspecting it, importing it, and how far that has come. */
#ifndef SERVER_MISSION_UPLOAD_H
#define SERVER_MISSION_UPLOAD_H

#include <limits.h>
#include <stdatomic.h>

#include "server/base/workers.h"
#include "server/mission/importing.h"

typedef enum {
    UPLOAD_INSPECTING,
    UPLOAD_READY,
    UPLOAD_IMPORTING,
    UPLOAD_DONE,
    UPLOAD_FAILED
} upload_status;

enum { UPLOAD_NAME_SIZE = 256 };

/* Where it is to go, and how it is to be read. */
typedef struct {
    char session[NAME_SIZE], rover[NAME_SIZE];
    json_t *topics, *columns; /* NULL for none. */
} upload_order;

/* What a piece of work found. Start from {0}. */
typedef struct {
    json_t *contents;
    import_tally tally;
    problem failure;
} upload_result;

typedef struct {
    int64_t id, size;
    char name[UPLOAD_NAME_SIZE], path[PATH_MAX];
    bool is_archive;
    _Atomic double progress;
    atomic_bool abandoned;

    /* Under its owner's lock; and fixed while it is busy. */
    struct uploads *owner;
    job work;
    upload_status status;
    cairn_time touched_at;
    upload_order order;
    upload_result result;
} upload;

static inline bool upload_is_busy(const upload *self) {
    return self->status == UPLOAD_INSPECTING || self->status == UPLOAD_IMPORTING;
}

/* Takes `given` as the order, if it fits this upload. */
bool upload_take_order(upload *self, json_t *given, problem *error);

/* Does what its status says, with no lock. The second takes over the result. */
upload_result upload_work(upload *self, mission *station);
void upload_conclude(upload *self, const upload_result *result);

json_t *upload_json(const upload *self);

/* Removes its file too. */
void upload_destroy(upload *self);

#endif
