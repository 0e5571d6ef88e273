/* One pass through a log file, with progress and warnings, for import and convert. */
#ifndef SERVER_CLI_LOG_FILE_H
#define SERVER_CLI_LOG_FILE_H

#include "server/formats/log_reader.h"

typedef struct {
    const char *doing; /* For the progress line; NULL for none. */
    bool warns;
    /* Gets the records as NDJSON, about a megabyte at a time. NULL only checks them. */
    bool (*deliver)(void *context, span records, problem *error);
    void *context;

    /* Results. */
    size_t records;
    json_t *sensors; /* The caller releases them, after a failure too. */
} log_pass;

/* "-" is standard input. */
FILE *log_file_open(const char *path, problem *error);

/* Reads from where the file stands to its end. A cut-off log gives what it has, and a warning. */
bool log_file_read(FILE *file, const char *path, log_pass *pass, problem *error);

#endif
