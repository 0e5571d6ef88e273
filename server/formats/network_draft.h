/* What a network file says, in any format, before any of it is checked.
 *
 * A reader only lists variables and tables here. network_build.c then makes sense of them, so every
 * format has the same rules and messages, and may say things in any order. */
#ifndef SERVER_FORMATS_NETWORK_DRAFT_H
#define SERVER_FORMATS_NETWORK_DRAFT_H

#include "server/formats/network_file.h"

/* Words, numbers or parts that were added one after another. */
typedef struct {
    size_t first, count;
} draft_run;

/* A `line` is 0 where the format cannot tell. */
typedef struct {
    size_t line;
    draft_run name, states;
    draft_run properties; /* Keys and values in turn. */
} draft_variable;

typedef enum {
    PART_CHILD_FASTEST, /* These two are the whole table. */
    PART_CHILD_SLOWEST,
    PART_ROW_BY_NAMES,   /* Its labels are the parents' states, */
    PART_ROW_BY_INDEXES, /* or their positions. */
    PART_DEFAULT_ROW,
} part_kind;

typedef struct {
    size_t line;
    part_kind kind;
    draft_run labels, numbers;
} draft_part;

typedef struct {
    size_t line;
    draft_run child, parents, parts;
} draft_table;

/* Start from {0}. */
typedef struct {
    draft_run name;
    buffer text, words, numbers; /* A word is the offset of its text. */
    buffer variables, tables, parts;
} network_draft;

/* These lengthen a run, which starts as {0}. Nothing of their kind may be added in between. */
void draft_add_word(network_draft *self, draft_run *run, span word);
void draft_add_number(network_draft *self, draft_run *run, double number);
void draft_add_part(network_draft *self, draft_table *table, const draft_part *part);

/* Splits "key = value" or "key value". */
void draft_add_property(network_draft *self, draft_variable *variable, span text);

/* Empty beyond the end of the run. It holds until the next word is added. */
const char *draft_word(const network_draft *self, draft_run run, size_t index);

/* Takes the next of a list that spaces or commas separate; empty at its end. */
span draft_next_item(span *rest);

/* Adds each item of such a list. */
bool draft_read_numbers(network_draft *self, draft_run *run, span list, problem *error);

/* Puts the line and the variable, as far as they are known, in front of a problem that is set. */
bool draft_blame(problem *error, size_t line, const char *variable);

bool draft_ok(const network_draft *self, problem *error);
void draft_release(network_draft *self);

/* The readers, each in the file of its format. */
bool draft_from_bif(network_draft *self, span text, problem *error);
bool draft_from_json(network_draft *self, span text, problem *error);

struct xml_element;
bool draft_from_xmlbif(network_draft *self, const struct xml_element *root, problem *error);
bool draft_from_xbn(network_draft *self, const struct xml_element *root, problem *error);

/* network_build.c */
cairn_network *draft_build(const network_draft *self, const char *name, problem *error);

/* network_table.c: fills the table of a node that has its parents. `state_numbers` has an object
 * for each node, from a state's name to its position. */
bool draft_fill_table(const network_draft *self, const draft_table *table, cairn_network *network,
                      size_t node, const json_t *state_numbers, problem *error);

#endif
