/* Folders on disk. */
#ifndef SERVER_BASE_FOLDER_H
#define SERVER_BASE_FOLDER_H

#include <sys/types.h>

#include "server/base/problem.h"

/* Creates it with `mode`, and its parents too. One that exists will do. False leaves `errno`. */
bool folder_create(const char *path, mode_t mode);

/* Waits until the names in it are on disk. False leaves `errno`. */
bool folder_sync(const char *path);

/* Creates a new one in $TMPDIR, and writes its path, of up to PATH_MAX bytes. */
bool folder_create_scratch(char *path, problem *error);

/* With all that it holds, as far as that can be done. */
void folder_remove(const char *path);

#endif
