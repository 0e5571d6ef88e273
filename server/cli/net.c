/* cairn net query, and cairn net export-c */
#include <stdlib.h>

#include "server/base/json.h"
#include "server/cli/command.h"
#include "server/cli/log_file.h"
#include "server/formats/network_c.h"
#include "server/formats/network_file.h"
#include "server/mission/networks/inquiry.h"

static cairn_network *read_file(const char *path, problem *error) {
    FILE *file = log_file_open(path, error);
    if (!file)
        return NULL;
    input *in = input_from_file(file, error);
    cairn_network *network = in ? network_read(in, NULL, error) : NULL;
    input_close(in);
    fclose(file);
    if (!network)
        problem_prefix(error, "%s", path);
    return network;
}

static cairn_junction *compile(const cairn_network *network, problem *error) {
    cairn_junction *tree;
    const cairn_status status = cairn_junction_compile(network, &tree);
    if (status == CAIRN_OVER_LIMIT)
        problem_set(
            error, PROBLEM_INVALID,
            "the network is too densely connected: its junction tree would pass %zu entries",
            CAIRN_TABLE_LIMIT);
    else if (status != CAIRN_OK)
        problem_out_of_memory(error);
    return status == CAIRN_OK ? tree : NULL;
}

/* Both a node's name and a state's may hold '=', so it splits where a node's name ends. */
static bool add_finding(const cairn_network *network, const char *finding, json_t *evidence,
                        problem *error) {
    const char *split = strchr(finding, '=');
    for (size_t i = 0; i < network->node_count; i++) {
        const size_t length = strlen(network->nodes[i].name);
        if (strncmp(finding, network->nodes[i].name, length) == 0 && finding[length] == '=' &&
            cairn_node_find_state(&network->nodes[i], finding + length + 1) != CAIRN_NOT_FOUND)
            split = finding + length;
    }
    char node[NETWORK_WORD_LIMIT + 1];
    if (!split || !span_copy((span){finding, (size_t)(split - finding)}, node, sizeof node))
        return problem_set(error, PROBLEM_INVALID, "--evidence must be NODE=STATE");
    if (json_object_get(evidence, node))
        return problem_set(error, PROBLEM_INVALID, "--evidence gives \"%s\" twice", node);
    return json_object_set_new(evidence, node, json_string(split + 1)) == 0 ||
           problem_set(error, PROBLEM_INVALID, "--evidence must be UTF-8");
}

/* A name that is not UTF-8 becomes null, and is refused with the rest of the question. */
static json_t *names_json(const char *list) {
    json_t *names = list ? json_array() : NULL;
    for (span rest = span_of(list ? list : ""); rest.length > 0;) {
        const span name = span_trimmed(span_split(&rest, ','));
        json_array_append_new(names, text_is_utf8(name) ? json_stringn(name.start, name.length)
                                                        : json_null());
    }
    return names;
}

static json_t *read_question(const arguments *given, const cairn_network *network, problem *error) {
    json_t *question =
        json_pack("{s:{}, s:b, s:o*, s:o*, s:s}", "evidence", "mpe", argument_flag(given, "mpe"),
                  "map", names_json(argument(given, "map", NULL)), "joint",
                  names_json(argument(given, "joint", NULL)), "arithmetic",
                  argument_flag(given, "fixed") ? "fixed" : "float");
    bool read = question || problem_out_of_memory(error);
    for (size_t i = 0; read && i < BUFFER_COUNT(const char *, &given->repeats); i++)
        read = add_finding(network, BUFFER_ITEMS(const char *, &given->repeats)[i],
                           json_object_get(question, "evidence"), error);
    if (read)
        return question;
    json_decref(question);
    return NULL;
}

static bool answer(const cairn_network *network, const json_t *question, problem *error) {
    cairn_junction *tree = compile(network, error);
    if (!tree)
        return false;
    json_t *found = inquiry_answer(network, tree, question, error);
    buffer text = {0};
    json_write(&text, found);
    buffer_put(&text, '\n');
    const bool printed = found && command_print(&text, error);
    buffer_release(&text);
    json_decref(found);
    cairn_junction_destroy(tree);
    return printed;
}

static int run_query(const arguments *given) {
    problem error;
    cairn_network *network = read_file(given->operand, &error);
    if (!network)
        return command_failed(&error);
    json_t *question = read_question(given, network, &error);
    int status = EXIT_SUCCESS;
    if (!question)
        status = command_misused(given->of, &error);
    else if (!answer(network, question, &error))
        status = command_failed(&error);
    json_decref(question);
    cairn_network_destroy(network);
    return status;
}

static int run_export(const arguments *given) {
    problem error;
    buffer text = {0};
    cairn_network *network = read_file(given->operand, &error);
    cairn_junction *tree = network ? compile(network, &error) : NULL;
    const bool exported =
        tree &&
        network_write_c(&text, network, tree, argument(given, "name", network->name), &error) &&
        command_print(&text, &error);
    cairn_junction_destroy(tree);
    buffer_release(&text);
    cairn_network_destroy(network);
    return exported ? EXIT_SUCCESS : command_failed(&error);
}

#define FILE_DETAILS "FILE is BIF, XMLBIF, XBN or JSON, gzipped or not; - is standard input.\n"

const command net_query_command = {
    .name = "net query",
    .operand = "FILE",
    .summary = "Print a Bayesian network's posteriors as JSON",
    .details = FILE_DETAILS "It needs no station.",
    .options = {{"evidence", "NODE=STATE...", "what was observed; give it once for each node",
                 false},
                {"mpe", NULL, "add the most probable state of every node, taken together", false},
                {"map", "A,B", "add the most probable states of these nodes", false},
                {"joint", "A,B", "add the posterior of these nodes together", false},
                {"fixed", NULL, "work in integers, as a rover's firmware would", false}},
    .run = run_query};

const command net_export_command = {
    .name = "net export-c",
    .operand = "FILE",
    .summary = "Print a compiled network as C tables, for a rover's firmware",
    .details = FILE_DETAILS "It needs no station.",
    .options = {{"name", "NAME", "what every C name begins with (default: the network's)", false}},
    .run = run_export};
