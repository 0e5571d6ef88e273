#include "server/mission/uploads.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/clock.h"
#include "server/base/spool.h"
#include "server/formats/zip.h"
#include "server/mission/upload.h"

enum { KEPT_LIMIT = 32, READERS = 2, READER_NICENESS = 10 };

/* Since anyone last asked about it. */
#define KEPT_FOR (3600 * CAIRN_SECOND)

struct uploads {
    mission *mission;
    char folder[PATH_MAX - 32];
    workers *readers;
    pthread_mutex_t lock;
    int64_t last_id;
    upload *kept[KEPT_LIMIT]; /* NULL where there is room. */
};

static bool prepare_folder(const char *path, problem *error) {
    DIR *folder = mkdir(path, 0700) == 0 || errno == EEXIST ? opendir(path) : NULL;
    if (!folder)
        return problem_set(error, PROBLEM_INTERNAL, "%s: %s", path, strerror(errno));
    for (const struct dirent *left = readdir(folder); left; left = readdir(folder))
        if (span_starts_with(span_of(left->d_name), SPOOL_PREFIX))
            unlinkat(dirfd(folder), left->d_name, 0);
    closedir(folder);
    return true;
}

uploads *uploads_open(mission *station, const char *data_folder, problem *error) {
    uploads *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    /* Ids go on from the clock, so that one from before a restart names nothing. */
    *self = (uploads){.mission = station, .last_id = clock_wall() / 1000};
    pthread_mutex_init(&self->lock, NULL);
    text_format(self->folder, sizeof self->folder, "%s/uploads", data_folder);
    self->readers = workers_create("upload", READERS, READER_NICENESS);
    if ((self->readers || problem_set(error, PROBLEM_INTERNAL, "cannot start a thread")) &&
        prepare_folder(self->folder, error))
        return self;
    uploads_close(self);
    return NULL;
}

/* One that is busy is destroyed by its worker. Needs the lock. */
static void drop(upload **slot) {
    (*slot)->abandoned = true;
    if (!upload_is_busy(*slot))
        upload_destroy(*slot);
    *slot = NULL;
}

void uploads_close(uploads *self) {
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    for (size_t i = 0; i < KEPT_LIMIT; i++)
        if (self->kept[i])
            drop(&self->kept[i]);
    pthread_mutex_unlock(&self->lock);
    workers_destroy(self->readers);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

const char *uploads_folder(const uploads *self) {
    return self->folder;
}

static void run(void *context) {
    upload *worked = context;
    uploads *self = worked->owner;
    const upload_result result =
        worked->abandoned ? (upload_result){0} : upload_work(worked, self->mission);
    pthread_mutex_lock(&self->lock);
    upload_conclude(worked, &result);
    worked->touched_at = clock_steady();
    if (worked->abandoned)
        upload_destroy(worked);
    pthread_mutex_unlock(&self->lock);
}

/* The readers outlast every caller, so they never refuse. Needs the lock. */
static void start(uploads *self, upload *next, upload_status status) {
    next->status = status;
    next->progress = 0;
    next->work = (job){.run = run, .context = next};
    workers_submit(self->readers, &next->work);
}

/* Drops those that are forgotten, and if need be one that is done with. Needs the lock. */
static upload **make_room(uploads *self) {
    upload **empty = NULL, **spent = NULL;
    for (upload **slot = self->kept; slot < self->kept + KEPT_LIMIT; slot++) {
        if (*slot && !upload_is_busy(*slot) && clock_steady() - (*slot)->touched_at > KEPT_FOR)
            drop(slot);
        if (!*slot)
            empty = slot;
        else if ((*slot)->status >= UPLOAD_DONE &&
                 (!spent || (*slot)->touched_at < (*spent)->touched_at))
            spent = slot;
    }
    if (!empty && spent)
        drop(spent);
    return empty ? empty : spent;
}

/* Gives up the lock. */
static json_t *unlock_with(uploads *self, upload *found, problem *error) {
    json_t *shown = found ? upload_json(found) : NULL;
    if (found)
        found->touched_at = clock_steady();
    pthread_mutex_unlock(&self->lock);
    if (found && !shown)
        problem_out_of_memory(error);
    return shown;
}

static upload *take_file(uploads *self, const char *path, const char *name, problem *error) {
    upload *fresh = calloc(1, sizeof *fresh);
    struct stat about;
    if (!fresh) {
        problem_out_of_memory(error);
        return NULL;
    }
    fresh->owner = self;
    text_format(fresh->name, sizeof fresh->name, "%s", name);
    text_make_printable(fresh->name);
    text_format(fresh->path, sizeof fresh->path, "%s.kept", path);
    if (stat(path, &about) != 0 || rename(path, fresh->path) != 0)
        problem_set(error, PROBLEM_INTERNAL, "cannot keep the upload: %s", strerror(errno));
    else if (about.st_size == 0)
        problem_set(error, PROBLEM_MALFORMED, "the body is empty; send the file as the body");
    else
        fresh->size = about.st_size;
    fresh->is_archive = zip_is_file(fresh->path);
    if (fresh->size > 0)
        return fresh;
    upload_destroy(fresh);
    return NULL;
}

json_t *uploads_add(uploads *self, const char *path, const char *name, problem *error) {
    upload *fresh = take_file(self, path, name, error);
    if (!fresh)
        return NULL;
    pthread_mutex_lock(&self->lock);
    upload **slot = make_room(self);
    if (slot) {
        fresh->id = ++self->last_id;
        *slot = fresh;
        start(self, fresh, UPLOAD_INSPECTING);
    } else {
        upload_destroy(fresh);
        problem_set(error, PROBLEM_CONFLICT, "%d uploads await importing; import or delete some",
                    KEPT_LIMIT);
    }
    return unlock_with(self, slot ? *slot : NULL, error);
}

/* Takes the lock, and keeps it. */
static upload **find(uploads *self, int64_t id, problem *error) {
    pthread_mutex_lock(&self->lock);
    for (upload **slot = self->kept; slot < self->kept + KEPT_LIMIT; slot++)
        if (*slot && (*slot)->id == id)
            return slot;
    problem_set(error, PROBLEM_NOT_FOUND,
                "there is no upload %" PRId64 "; none outlasts an idle hour or a restart", id);
    return NULL;
}

json_t *uploads_show(uploads *self, int64_t id, problem *error) {
    upload **slot = find(self, id, error);
    return unlock_with(self, slot ? *slot : NULL, error);
}

json_t *uploads_import(uploads *self, int64_t id, json_t *given, problem *error) {
    upload **slot = find(self, id, error);
    const bool taken = slot && upload_take_order(*slot, given, error);
    if (taken)
        start(self, *slot, UPLOAD_IMPORTING);
    return unlock_with(self, taken ? *slot : NULL, error);
}

bool uploads_remove(uploads *self, int64_t id, problem *error) {
    upload **slot = find(self, id, error);
    if (slot)
        drop(slot);
    pthread_mutex_unlock(&self->lock);
    return slot != NULL;
}
