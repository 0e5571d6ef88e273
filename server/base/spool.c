#include "server/base/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define RESERVE (256 * MIB)
#define STRIDE (16 * MIB) /* Between two looks at the disk. */

static bool check_room(spool *self, size_t wanted, problem *error) {
    struct statvfs disk;
    self->room = STRIDE;
    if (fstatvfs(self->descriptor, &disk) != 0)
        return true;
    const size_t left = disk.f_bavail * disk.f_frsize;
    return (left > RESERVE && left - RESERVE >= wanted) ||
           problem_set(error, PROBLEM_TOO_LARGE,
                       "the station's disk has no room for the file: %zu MiB are free, and %zu are "
                       "kept for telemetry",
                       left / MIB, RESERVE / MIB);
}

static bool refuse(problem *error) {
    return problem_set(error, PROBLEM_UNAVAILABLE, "cannot keep the file: %s", strerror(errno));
}

bool spool_open(spool *self, const char *folder, size_t expected, problem *error) {
    buffer_printf(&self->path, "%s/" SPOOL_PREFIX "XXXXXX", folder);
    buffer_text(&self->path);
    self->descriptor = self->path.failed ? -1 : mkostemp(self->path.data, O_CLOEXEC);
    if (self->descriptor >= 0)
        return check_room(self, expected, error);
    refuse(error);
    buffer_release(&self->path);
    return false;
}

bool spool_write(spool *self, span bytes, problem *error) {
    if (bytes.length >= self->room && !check_room(self, bytes.length, error))
        return false;
    self->room -= bytes.length < self->room ? bytes.length : self->room;
    while (bytes.length > 0) {
        const ssize_t count = write(self->descriptor, bytes.start, bytes.length);
        if (count < 0)
            return refuse(error);
        bytes = (span){bytes.start + count, bytes.length - (size_t)count};
    }
    return true;
}

void spool_release(spool *self) {
    if (spool_is_open(self)) {
        close(self->descriptor);
        unlink(self->path.data);
    }
    buffer_release(&self->path);
}
