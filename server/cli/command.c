#include "server/cli/command.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/base/decimal.h"
#include "server/base/message.h"

static bool repeats(const option_info *option) {
    return option->value && strstr(option->value, "...");
}

static span value_name(const option_info *option) {
    const char *value = option->value ? option->value : "", *dots = strstr(value, "...");
    return (span){value, dots ? (size_t)(dots - value) : strlen(value)};
}

static void print_usage(const command *self, FILE *to) {
    fprintf(to, "Usage: cairn %s%s%s", self->name, self->operand ? " " : "",
            self->operand ? self->operand : "");
    for (const option_info *option = self->options; option->name; option++)
        fprintf(to, option->required ? " --%s%s%.*s%s" : " [--%s%s%.*s]%s", option->name,
                option->value ? " " : "", SPAN_SHOWN(value_name(option)),
                repeats(option) ? "..." : "");
    fputc('\n', to);
}

static int print_help(const command *self) {
    print_usage(self, stdout);
    printf("\n%s.\n%s\n", self->summary, self->details);
    for (const option_info *option = self->options; option->name; option++)
        printf("%s  --%s %-*.*s %s\n", option == self->options ? "\n" : "", option->name,
               18 - (int)strlen(option->name), SPAN_SHOWN(value_name(option)), option->help);
    return EXIT_SUCCESS;
}

bool command_print(const buffer *text, problem *error) {
    return buffer_ok(text, error) &&
           ((fwrite(text->data, 1, text->size, stdout) == text->size && fflush(stdout) == 0) ||
            problem_set(error, PROBLEM_INTERNAL, "cannot write the output: %s", strerror(errno)));
}

int command_failed(const problem *error) {
    message("%s", error->detail);
    return EXIT_FAILURE;
}

int command_misused(const command *self, const problem *error) {
    message("%s", error->detail);
    print_usage(self, stderr);
    return EXIT_USAGE;
}

static int position_of(const command *self, span name) {
    for (int i = 0; self->options[i].name; i++)
        if (span_is(name, self->options[i].name))
            return i;
    return -1;
}

/* Takes a flag, --NAME=VALUE, or --NAME and the word after it. `words` ends with NULL. */
static bool take_option(arguments *given, char ***words, problem *error) {
    const char *word = **words;
    span rest = span_of(word + strspn(word, "-"));
    const int position = position_of(given->of, span_split(&rest, '='));
    if (position < 0)
        return problem_set(error, PROBLEM_INVALID, "unknown option %s", word);
    const option_info *option = &given->of->options[position];
    const char **value = &given->values[position];
    if (!option->value) {
        *value = word;
        return !strchr(word, '=') ||
               problem_set(error, PROBLEM_INVALID, "--%s takes no value", option->name);
    }
    *value = strchr(word, '=') ? rest.start : *++*words;
    if (repeats(option)) {
        buffer_append(&given->repeats, value, sizeof *value);
        buffer_append(&given->repeated, &option->name, sizeof option->name);
    }
    return *value ? buffer_ok(&given->repeats, error) && buffer_ok(&given->repeated, error)
                  : problem_set(error, PROBLEM_INVALID, "%s needs a value", word);
}

static bool take_operand(arguments *given, const char *word, problem *error) {
    const char *expected = given->of->operand;
    if (!expected || (given->operand && !strstr(expected, "...")))
        return problem_set(error, PROBLEM_INVALID, "unexpected argument \"%s\"", word);
    if (!given->operand)
        given->operand = word;
    buffer_append(&given->operands, &word, sizeof word);
    return buffer_ok(&given->operands, error);
}

static bool parse(arguments *given, char **words, problem *error) {
    const command *self = given->of;
    for (; *words; words++) {
        const bool is_option = (*words)[0] == '-' && (*words)[1];
        if (!(is_option ? take_option(given, &words, error) : take_operand(given, *words, error)))
            return false;
    }
    if (self->operand && !given->operand)
        return problem_set(error, PROBLEM_INVALID, "%s is missing", self->operand);
    for (int i = 0; self->options[i].name; i++)
        if (self->options[i].required && !given->values[i])
            return problem_set(error, PROBLEM_INVALID, "--%s is required", self->options[i].name);
    return true;
}

int command_run(const command *self, int count, char **words) {
    for (int i = 0; i < count; i++)
        if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0)
            return print_help(self);
    arguments given = {.of = self};
    problem error;
    const int status =
        parse(&given, words, &error) ? self->run(&given) : command_misused(self, &error);
    buffer_release(&given.operands);
    buffer_release(&given.repeats);
    buffer_release(&given.repeated);
    return status;
}

const char *argument(const arguments *given, const char *name, const char *otherwise) {
    const int position = position_of(given->of, span_of(name));
    return position >= 0 && given->values[position] ? given->values[position] : otherwise;
}

bool argument_flag(const arguments *given, const char *name) {
    return argument(given, name, NULL) != NULL;
}

bool argument_number(const arguments *given, const char *name, double low, double high,
                     double *value, problem *error) {
    const char *text = argument(given, name, NULL);
    decimal number;
    if (!text)
        return true;
    if (!decimal_parse(span_of(text), &number) || number.value < low || number.value > high)
        return problem_set(error, PROBLEM_INVALID, "--%s must be a number from %g to %g", name, low,
                           high);
    *value = number.value;
    return true;
}

bool argument_is_name(const arguments *given, const char *name, problem *error) {
    return text_is_name(span_of(argument(given, name, ""))) ||
           problem_set(error, PROBLEM_INVALID, "--%s must be " NAME_RULE, name);
}

client *command_connect(const arguments *given, problem *error) {
    const char *variable = getenv("CAIRN_TOKEN");
    char token[1024];
    if (span_copy(span_trimmed(span_of(variable ? variable : "")), token, sizeof token) && *token) {
        text_make_printable(token);
        return client_open(argument(given, "url", "http://" DEFAULT_ADDRESS), token, error);
    }
    problem_set(error, PROBLEM_UNAUTHENTICATED, "set CAIRN_TOKEN to a token of the station");
    return NULL;
}
