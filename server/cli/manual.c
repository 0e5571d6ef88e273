#include "server/cli/manual.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/base/message.h"

/* So that roff prints it as it is, and takes no line of it for a request. */
static void print_roff(const char *text) {
    for (const char *at = text; *at; at++) {
        if (*at == '.' && (at == text || at[-1] == '\n'))
            fputs("\\&", stdout);
        if (strchr("\\-'`\"^~", *at))
            printf(*at == '-' ? "\\-" : "\\[u%04X]", (unsigned)*at);
        else
            putchar(*at);
    }
}

static void print_in_font(const char *before, char font, const char *text) {
    if (!text)
        return;
    printf("\\f%c%s", font, before);
    print_roff(text);
    fputs("\\fR", stdout);
}

static void print_option(const option_info *option) {
    print_in_font("\\-\\-", 'B', option->name);
    print_in_font("\\ ", 'I', option->value);
}

static void print_synopsis(const command *self) {
    print_in_font("cairn ", 'B', self->name);
    print_in_font(" ", 'I', self->operand);
    for (const option_info *option = self->options; option->name; option++) {
        fputs(option->required ? " " : " [", stdout);
        print_option(option);
        fputs(option->required ? "" : "]", stdout);
    }
}

static void print_man_section(const command *self) {
    fputs(".SS ", stdout);
    print_roff(self->name);
    putchar('\n');
    print_synopsis(self);
    puts("\n.PP");
    print_roff(self->summary);
    puts(".");
    print_roff(self->details);
    for (const option_info *option = self->options; option->name; option++) {
        puts("\n.TP");
        print_option(option);
        putchar('\n');
        print_roff(option->help);
    }
    putchar('\n');
}

/* A member of an associative array: ["net query"]="FILE --evidence=NODE=STATE --mpe" */
static void print_bash_entry(const command *self) {
    printf("    [\"%s\"]=\"%s", self->name, self->operand ? self->operand : "");
    for (const option_info *option = self->options; option->name; option++)
        printf(" --%s%s%s", option->name, option->value ? "=" : "",
               option->value ? option->value : "");
    puts("\"");
}

int manual_print(const char *form, const command *const *commands, size_t count) {
    const bool is_man = strcmp(form, "man") == 0;
    if (!is_man && strcmp(form, "bash") != 0) {
        message("--describe takes \"man\" or \"bash\"");
        return EXIT_USAGE;
    }
    for (size_t i = 0; i < count; i++)
        (is_man ? print_man_section : print_bash_entry)(commands[i]);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
