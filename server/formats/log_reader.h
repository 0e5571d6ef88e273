/* Reads records from a log or an uplink body, telling the format by its content. It streams: memory
 * does not grow with the length of the log. */
#ifndef SERVER_FORMATS_LOG_READER_H
#define SERVER_FORMATS_LOG_READER_H

#include <jansson.h>

#include "server/formats/input.h"
#include "server/record/record.h"

typedef enum {
    READ_RECORD,
    READ_END,
    READ_CUT_OFF, /* The log stops in mid-record. The problem says where; earlier records hold. */
    READ_FAILED,
} read_result;

/* What the user has said about a log. Each is an object of strings, or NULL. */
typedef struct {
    const json_t *topics;  /* A topic, by the member that it gives. */
    const json_t *columns; /* A column and its unit, by the member that it gives. */
} log_options;

/* What a log holds besides its records. Grows as the log is read. */
typedef struct {
    log_options options; /* Not its own. */
    json_t *sensors;     /* Descriptions by name, as in a rover's description. */
    json_t *warnings;    /* Sentences for the user, by a key that keeps each to one. */
} log_notes;

/* What a sensor's description takes. A reader leaves out what is beyond these. */
#define SENSOR_MOUNT_LIMIT 1e3
#define SENSOR_REACH_LIMIT 1e4
#define SENSOR_BEAM_LIMIT 6.3

/* A format: see log_reader.c for the table of them. */
typedef struct {
    bool (*recognises)(span start);
    size_t state_size; /* It starts as zeros. */
    /* Fills a cleared record, and consumes it. Sets *line to where it began. */
    read_result (*next)(void *state, input *in, record *out, size_t *line, log_notes *notes,
                        problem *error);
    void (*release)(void *state); /* May be NULL. */
} log_format;

/* A log in a file or a folder, for the formats that read it twice. */
typedef struct {
    input *in; /* At its start. NULL for a folder. */
    FILE *file;
    const char *path; /* NULL if it has none. */
    bool can_rewind;
} log_source;

typedef struct log_reader log_reader;

/* Takes over `in`, even on failure. `in` may be NULL, with `error` set by what failed to open it.
 * It refuses ROS logs, which need a file. */
log_reader *log_reader_open(input *in, problem *error);

/* `options` must outlive these, and so must `file`, whose `path` may be NULL. A path may be that of
 * a ROS bag's folder. */
log_reader *log_reader_open_file(FILE *file, const char *path, const log_options *options,
                                 problem *error);
log_reader *log_reader_open_path(const char *path, const log_options *options, problem *error);

void log_reader_close(log_reader *self);

/* On READ_RECORD, `*next` is a finished record that holds until the next call. */
read_result log_reader_next(log_reader *self, const record **next, problem *error);

/* The line on which the last record began; 0 in a ROS log. */
size_t log_reader_line(const log_reader *self);

const log_notes *log_reader_notes(const log_reader *self);

/* Its name, for the user. */
const char *log_reader_format(const log_reader *self);

/* A new array, as log_inspect gives it. */
json_t *log_reader_topics(const log_reader *self);

/* Follows a long read. `share` runs from 0 to 1, or is NaN. Returning false stops the read. */
typedef struct {
    bool (*tell)(void *context, size_t records, double share, problem *error);
    void *context;
} log_watcher;

/* A ROS log is read through once before its first record. Calling this first lets `watcher`, which
 * may be NULL, follow that too. After a failure no record can be read. */
bool log_reader_survey(log_reader *self, const log_watcher *watcher, problem *error);

/* Call for each record; it passes on only some. `watcher` may be NULL. */
bool log_watcher_tell(const log_watcher *watcher, size_t records, const log_reader *reader,
                      problem *error);

/* Adds a log's sensors to a rover's description, which is NULL for a new rover. What the user has
 * said stands. Returns whether it has changed. */
bool log_describe_rover(json_t **description, json_t *sensors);

#endif
