/* Reads a whole log, and gives its records in each form that the tests compare. */
#ifndef TESTS_SERVER_READING_H
#define TESTS_SERVER_READING_H

#include "server/formats/log_reader.h"
#include "server/record/batch.h"
#include "tests/unit/unit.h"

typedef struct {
    read_result end;
    problem error;
    batch records;
    buffer json;
} reading;

/* The result holds until the next call. */
reading *read_log(span text);

/* A file of fixtures/logs. It holds until the next call. */
span sample(const char *name);

void assert_reads_as(const char *text, const char *json);
void assert_refused(const char *text, size_t line, const char *words);

#endif
