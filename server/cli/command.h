/* Subcommands, and their arguments. */
#ifndef SERVER_CLI_COMMAND_H
#define SERVER_CLI_COMMAND_H

#include "server/base/buffer.h"
#include "server/client/client.h"

enum { EXIT_USAGE = 2, OPTION_LIMIT = 8 };

#define DEFAULT_ADDRESS "127.0.0.1:8080"
#define DEFAULT_FOLDER "cairn-data"

/* --NAME VALUE, or a flag if `value` is NULL. One whose `value` ends in "..." may be repeated. */
typedef struct {
    const char *name, *value, *help;
    bool required;
} option_info;

typedef struct command command;

typedef struct {
    const command *of;
    const char *operand;
    buffer operands;                  /* Of it and any that follow it, each as a const char *. */
    const char *values[OPTION_LIMIT]; /* By position in the command's options; NULL if not given. */
    buffer repeats;  /* Of each value of the options that may be repeated, as a const char *. */
    buffer repeated; /* Of the option's name for each of those. */
} arguments;

struct command {
    const char *name;    /* One word, or two. */
    const char *operand; /* NULL if it takes none. It ends in "..." if it takes many. */
    const char *summary, *details;
    option_info options[OPTION_LIMIT];
    int (*run)(const arguments *given); /* Returns the exit status. */
};

extern const command serve_command, demo_command, import_command, convert_command, simulate_command;
extern const command inspect_command, analyze_command, feature_command, net_query_command,
    net_export_command, backup_command;

/* Parses what follows the command's name, and runs it. Returns the exit status. */
int command_run(const command *self, int count, char **words);

/* `otherwise` if the option was not given. */
const char *argument(const arguments *given, const char *name, const char *otherwise);
bool argument_flag(const arguments *given, const char *name);

/* Writes a result to standard output. */
bool command_print(const buffer *text, problem *error);

/* These print the message, and return the exit status. */
int command_failed(const problem *error);
int command_misused(const command *self, const problem *error);

/* Both leave a usage error in `error`. The first leaves `*value` as it is if the option is absent.
 */
bool argument_number(const arguments *given, const char *name, double low, double high,
                     double *value, problem *error);
bool argument_is_name(const arguments *given, const char *name, problem *error);

/* For commands that talk to a station, with the token in CAIRN_TOKEN. */
#define URL_OPTION                                                                                 \
    { "url", "URL", "the station (default http://" DEFAULT_ADDRESS ")", false }
client *command_connect(const arguments *given, problem *error);

#endif
