#include "server/base/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/text.h"

bool folder_create(const char *path, mode_t mode) {
    char parent[PATH_MAX];
    for (size_t length = 1; length < strlen(path); length++)
        if (path[length] == '/' && path[length + strspn(path + length, "/")] &&
            span_copy((span){path, length}, parent, sizeof parent))
            mkdir(parent, 0777);
    return mkdir(path, mode) == 0 || errno == EEXIST;
}

int folder_hold(const char *path) {
    const int folder =
        folder_create(path, 0700) ? open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (folder < 0 || flock(folder, LOCK_EX | LOCK_NB) == 0)
        return folder;
    const int cause = errno;
    close(folder);
    errno = cause;
    return -1;
}

bool folder_create_scratch(char *path, problem *error) {
    const char *parent = getenv("TMPDIR");
    text_format(path, PATH_MAX, "%s/cairn-XXXXXX", parent && *parent ? parent : "/tmp");
    return mkdtemp(path) ||
           problem_set(error, PROBLEM_INTERNAL, "cannot create %s: %s", path, strerror(errno));
}

static int remove_entry(const char *path, const struct stat *about, int kind,
                        struct FTW *position) {
    (void)about, (void)kind, (void)position;
    remove(path);
    return 0;
}

void folder_remove(const char *path) {
    nftw(path, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}
