/* One pass through a log file, with progress and warnings, for the commands that read one. */
#ifndef SERVER_CLI_LOG_FILE_H
#define SERVER_CLI_LOG_FILE_H

#include "server/cli/command.h"
#include "server/formats/log_reader.h"

#define TOPIC_OPTION                                                                               \
    { "topic", "MEMBER=TOPIC...", "the ROS topic that gives a member, as in odometry=/odom", false }
#define COLUMN_OPTION                                                                              \
    {                                                                                              \
        "column", "MEMBER=COLUMN[:UNIT]...",                                                       \
            "the CSV column that gives one, as in wheel.v=Speed:km/h", false                       \
    }
#define LOG_OPTIONS TOPIC_OPTION, COLUMN_OPTION

#define LOG_DETAILS                                                                                \
    "FILE is a ROS 1 bag, a ROS 2 bag or its folder, MCAP, NDJSON, JSON, CSV or a CARMEN log,\n"   \
    "compressed with gzip or zstd or not; - is standard input.\n"

/* Leaves a usage error in `error`, and then nothing to release. */
bool log_options_read(const arguments *given, log_options *options, problem *error);
void log_options_release(log_options *options);

typedef struct {
    log_options options;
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

/* Of a file that log_file_open gave. */
log_reader *log_file_reader(FILE *file, const char *path, const log_options *options,
                            problem *error);

/* Reads from where the file stands to its end. A cut-off log gives what it has, and a warning. */
bool log_file_read(FILE *file, const char *path, log_pass *pass, problem *error);

#endif
