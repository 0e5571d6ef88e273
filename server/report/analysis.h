/* Writes all that a mission has found in one rover's log as files, with a report to read. */
#ifndef SERVER_REPORT_ANALYSIS_H
#define SERVER_REPORT_ANALYSIS_H

#include "server/mission/mission.h"
#include "server/report/folder.h"

typedef struct {
    mission *mission; /* Settled. */
    store *storage;
    address who;
    const char *log_name;
    json_t *warnings; /* An array of sentences, which the analysis adds to. */
    results_folder *folder;
    void (*tell)(const char *name); /* Of each layer or series that is about to be written. */
} analysis_request;

bool analysis_write(const analysis_request *request, problem *error);

#endif
