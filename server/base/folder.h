/* Folders on disk. */
#ifndef SERVER_BASE_FOLDER_H
#define SERVER_BASE_FOLDER_H

#include <sys/types.h>

#include "server/base/problem.h"

/* Creates it with `mode`, and its parents too. One that exists will do. False leaves `errno`. */
bool folder_create(const char *path, mode_t mode);

/* Creates it if need be, and holds it until the returned descriptor is closed or the process ends.
 * The lock leaves no file. -1 leaves `errno`, which is EWOULDBLOCK if another process holds it. */
int folder_hold(const char *path);

/* Creates a new one in $TMPDIR, and writes its path, of up to PATH_MAX bytes. */
bool folder_create_scratch(char *path, problem *error);

/* With all that it holds, as far as that can be done. */
void folder_remove(const char *path);

#endif
