/* Each rover's log: its records in time order, whatever order they came in. Records are only ever
 * added. Every batch that adds one raises the log's *revision*. */
#ifndef SERVER_STORE_LOG_H
#define SERVER_STORE_LOG_H

#include "server/record/batch.h"
#include "server/store/store.h"

/* Records with one time are stored and processed together, so there is a limit to them. */
enum { INSTANT_RECORD_LIMIT = 4096 };
#define INSTANT_SIZE_LIMIT (16 * MIB)

typedef struct {
    int64_t revision, records;
    cairn_time first_t, last_t; /* CAIRN_NEVER and CAIRN_DAWN while it is empty. */
    unsigned members, slots;    /* The bits of all its records. */
    first_fix fix;
    cairn_time heard_at; /* The last batch's arrival, on the wall clock; CAIRN_DAWN if none. */
} log_summary;

log_summary log_summary_empty(void);

/* False if there is no such rover. */
bool log_read_summary(database *db, int64_t rover, log_summary *summary, problem *error);

/* Adds the batch's records, but for those that equal a stored one or each other. Call it in a
 * write. `summary` is the log's afterwards. */
bool log_append(database *db, int64_t rover, const batch *records, log_summary *summary,
                size_t *accepted, problem *error);

/* Raises the revision with no new record, so that the log is run again from `from`. `summary` is
 * the log's, before and after. */
void log_revise(database *db, int64_t rover, cairn_time from, log_summary *summary);

/* Whether an empty log would take the batch: to ask before creating a rover for it. */
bool log_check_batch(const batch *records, problem *error);

/* Replaces `frames` with those after `after`, in order: all that there are, or at least `enough`
 * bytes of them. The records of one time are never split. It stops short of a damaged chunk,
 * and fails if that comes first. */
bool log_read(database *db, int64_t rover, cairn_time after, size_t enough, buffer *frames,
              problem *error);

/* Whether the log up to and including `t` is still as it was at `revision`. */
bool log_unchanged(database *db, int64_t rover, int64_t revision, cairn_time t);

/* Adds every channel that the rover has sent. */
bool log_read_channels(database *db, int64_t rover, buffer *channels, problem *error);

#endif
