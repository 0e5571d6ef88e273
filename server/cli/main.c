/* The `cairn` program. */
#include <stdio.h>
#include <stdlib.h>

#include "server/base/message.h"
#include "server/cli/command.h"

static const command *const commands[] = {&serve_command, &demo_command, &import_command,
                                          &convert_command, &simulate_command};

static void print_overview(FILE *to) {
    fputs("Usage: cairn COMMAND [ARGUMENTS]\n\nA rover ground station.\n\n", to);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(to, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\n`cairn COMMAND --help` tells more.\n", to);
}

int main(int count, char **words) {
    static const char *const calls_for_help[] = {"--help", "-h", "help", NULL};
    const char *name = count > 1 ? words[1] : "";
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i]->name) == 0)
            return command_run(commands[i], count - 2, words + 2);
    if (strcmp(name, "--version") == 0) {
        puts("cairn " PACKAGE_VERSION);
        return EXIT_SUCCESS;
    }
    const bool asked = text_choice(calls_for_help, name) >= 0;
    if (*name && !asked)
        message("unknown command \"%s\"", name);
    print_overview(asked ? stdout : stderr);
    return asked ? EXIT_SUCCESS : EXIT_USAGE;
}
