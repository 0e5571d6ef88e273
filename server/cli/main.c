/* The `cairn` program. */
#include <cblas.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/base/message.h"
#include "server/cli/command.h"
#include "server/cli/manual.h"

static const command *const commands[] = {&serve_command,     &demo_command,      &backup_command,
                                          &import_command,    &convert_command,   &inspect_command,
                                          &analyze_command,   &feature_command,   &simulate_command,
                                          &net_query_command, &net_export_command};

static bool is_in_group(const command *self, const char *group) {
    span rest = span_of(self->name);
    return span_is(span_split(&rest, ' '), group);
}

/* Of the commands whose first word is `group`, or of all if that is NULL. */
static void print_overview(FILE *to, const char *group) {
    if (group)
        fprintf(to, "Usage: cairn %s COMMAND [ARGUMENTS]\n\n", group);
    else
        fputs("Usage: cairn COMMAND [ARGUMENTS]\n\nA rover ground station.\n\n", to);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (!group || is_in_group(commands[i], group))
            fprintf(to, "  %-13s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\n`cairn COMMAND --help` tells more.\n", to);
}

static int answer_without_command(const char *group, const char *word) {
    static const char *const calls_for_help[] = {"--help", "-h", "help", NULL};
    const bool asked = text_choice(calls_for_help, word) >= 0;
    if (*word && !asked)
        message("unknown command \"%s\"", word);
    print_overview(asked ? stdout : stderr, group);
    return asked ? EXIT_SUCCESS : EXIT_USAGE;
}

/* Not in every build of OpenBLAS. */
__attribute__((weak)) int stop_blas_threads(void) __asm__("blas_thread_shutdown_");

/* Before there are threads of our own. */
static void prepare_libraries(void) {
    json_object_seed(0);
    /* A result must not depend on the number of cores. The threads that OpenBLAS has already
     * started, one a core, would each spin before they slept. */
    openblas_set_num_threads(1);
    if (stop_blas_threads)
        stop_blas_threads();
}

int main(int count, char **words) {
    const char *first = count > 1 ? words[1] : "", *second = count > 2 ? words[2] : "";
    bool is_group = false;
    prepare_libraries();
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (!is_in_group(commands[i], first))
            continue;
        const char *space = strchr(commands[i]->name, ' ');
        const int taken = space ? 3 : 2;
        if (!space || strcmp(space + 1, second) == 0)
            return command_run(commands[i], count - taken, words + taken);
        is_group = true;
    }
    if (strcmp(first, "--version") == 0) {
        puts("cairn " PACKAGE_VERSION);
        return EXIT_SUCCESS;
    }
    if (strcmp(first, "--describe") == 0) /* For the build, and so not in the help. */
        return manual_print(second, commands, COUNT_OF(commands));
    return is_group ? answer_without_command(first, second) : answer_without_command(NULL, first);
}
