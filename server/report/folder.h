/* The folder that an analysis is written to. It keeps a list of the files that it was given, so
 * that the next analysis replaces those and never touches another. */
#ifndef SERVER_REPORT_FOLDER_H
#define SERVER_REPORT_FOLDER_H

#include <stdio.h>

#include "server/base/buffer.h"

enum { RESULT_NAME_SIZE = 128 };

typedef struct {
    char name[RESULT_NAME_SIZE];
} result_entry;

/* Start with only the path. */
typedef struct {
    const char *path;
    FILE *list;
    buffer written; /* Of result_entry. */
} results_folder;

/* Whether it is missing, empty, or holds an earlier analysis. It changes nothing. */
bool results_folder_check(const results_folder *self, problem *error);

/* Creates it if need be, and removes the earlier analysis. Close it after a failure too. */
bool results_folder_open(results_folder *self, problem *error);
void results_folder_close(results_folder *self);

typedef struct {
    results_folder *folder;
    result_entry is;
    buffer pending; /* Write here, and flush now and then. */
    FILE *stream;   /* NULL until the first flush creates the file. */
} result_file;

/* Named STEM.EXTENSION. */
result_file result_file_start(results_folder *in, const char *stem, const char *extension);
bool result_file_flush(result_file *self, problem *error);

/* Flushes, unless the file is not `wanted`; and releases it. */
bool result_file_finish(result_file *self, bool wanted, problem *error);

#endif
