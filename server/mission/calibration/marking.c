/* A named rover's marks. */
#include <inttypes.h>

#include "server/mission/calibration/calibration.h"
#include "server/mission/registry.h"

typedef struct {
    int64_t rover, id;
    stored_mark *added;
    buffer *found;
} marking;

static bool find_rover(mission *self, address who, marking *work, problem *error) {
    pthread_mutex_lock(&self->lock);
    const rover *found = registry_rover(self, who, error);
    work->rover = found ? found->is.id : 0;
    pthread_mutex_unlock(&self->lock);
    return found != NULL;
}

static bool add(database *db, void *context, problem *error) {
    const marking *work = context;
    log_summary still_there;
    return log_read_summary(db, work->rover, &still_there, error) &&
           marks_add(db, work->rover, work->added, error);
}

bool mission_add_mark(mission *self, address who, stored_mark *mark, problem *error) {
    marking work = {.added = mark};
    return find_rover(self, who, &work, error) && store_write(self->storage, add, &work, error);
}

static bool list(database *db, void *context, problem *error) {
    const marking *work = context;
    marks_read(db, work->rover, work->found);
    return buffer_ok(work->found, error);
}

bool mission_list_marks(mission *self, address who, buffer *found, problem *error) {
    marking work = {.found = found};
    return find_rover(self, who, &work, error) && store_read(self->storage, list, &work, error);
}

static bool erase(database *db, void *context, problem *error) {
    const marking *work = context;
    return marks_remove(db, work->rover, work->id) ||
           problem_set(error, PROBLEM_NOT_FOUND, "there is no mark %" PRId64, work->id);
}

bool mission_remove_mark(mission *self, address who, int64_t id, problem *error) {
    marking work = {.id = id};
    return find_rover(self, who, &work, error) && store_write(self->storage, erase, &work, error);
}
