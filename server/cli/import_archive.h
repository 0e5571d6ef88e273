/* `cairn import` for a session's archive, which the station itself unpacks. */
#ifndef SERVER_CLI_IMPORT_ARCHIVE_H
#define SERVER_CLI_IMPORT_ARCHIVE_H

#include "server/client/client.h"

bool import_archive(client *station, const char *path, const char *session, size_t *records,
                    problem *error);

#endif
