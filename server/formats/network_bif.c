/* The Bayesian Interchange Format, as JavaBayes, bnlearn, aGrUM and pgmpy write it. */
#include "server/base/decimal.h"
#include "server/formats/network_bif_tokens.h"
#include "server/formats/network_draft.h"
#include "server/formats/network_wiring.h"

typedef struct {
    network_draft *draft;
    bif_tokens in;
    draft_run subject; /* The variable that the present block is about. */
    problem *error;
} parser;

static bool sees(const parser *self, const char *text) {
    return self->in.kind != BIF_QUOTED && span_is_in_any_case(self->in.token, text);
}

static bool accept(parser *self, const char *text) {
    const bool seen = sees(self, text);
    if (seen)
        bif_step(&self->in);
    return seen;
}

static bool refuse(const parser *self, const char *wanted) {
    if (self->in.kind == BIF_END)
        return problem_set(self->error, PROBLEM_INVALID, "the file ends where %s should be",
                           wanted);
    if (self->in.kind == BIF_UNCLOSED)
        return problem_set(self->error, PROBLEM_INVALID, "a quotation mark is never closed");
    return problem_set(self->error, PROBLEM_INVALID, "expected %s, not \"%.*s\"", wanted,
                       SPAN_SHOWN(self->in.token));
}

static bool expect(parser *self, const char *text) {
    char wanted[16];
    if (accept(self, text))
        return true;
    text_format(wanted, sizeof wanted, "\"%s\"", text);
    return refuse(self, wanted);
}

static bool accept_name(parser *self, draft_run *names) {
    if (self->in.kind != BIF_WORD && self->in.kind != BIF_QUOTED)
        return false;
    draft_add_word(self->draft, names, self->in.token);
    bif_step(&self->in);
    return true;
}

static bool read_names(parser *self, draft_run *names, const char *closer) {
    while (accept_name(self, names)) {
    }
    return expect(self, closer);
}

/* Keeps its text in `kept`, with a NUL after it, unless that is NULL. */
static bool read_property(parser *self, buffer *kept) {
    bif_step_over_text(&self->in);
    if (kept) {
        buffer_append(kept, self->in.token.start, self->in.token.length);
        buffer_put(kept, 0);
    } else if (span_starts_with(self->in.token, "function max")) {
        return problem_set(self->error, PROBLEM_INVALID,
                           "noisy-MAX tables are not read; save it with full tables");
    }
    bif_step(&self->in);
    return expect(self, ";");
}

static bool read_network(parser *self) {
    while (accept_name(self, &self->draft->name)) {
    }
    bool read = expect(self, "{");
    while (read && sees(self, "property"))
        read = read_property(self, NULL);
    return read && expect(self, "}");
}

static bool read_type(parser *self, draft_variable *variable) {
    decimal size;
    if (variable->states.count > 0)
        return problem_set(self->error, PROBLEM_INVALID, "it has a second type");
    if (!expect(self, "discrete") || !expect(self, "["))
        return false;
    if (!decimal_parse(self->in.token, &size))
        return refuse(self, "the number of states");
    bif_step(&self->in);
    if (!expect(self, "]") || !expect(self, "{") || !read_names(self, &variable->states, "}"))
        return false;
    if (size.value != (double)variable->states.count)
        return problem_set(self->error, PROBLEM_INVALID, "it declares %g states, and lists %zu",
                           size.value, variable->states.count);
    accept(self, ";");
    return true;
}

static bool read_variable(parser *self, size_t line) {
    draft_variable variable = {.line = line};
    buffer properties = {0};
    bool read = (accept_name(self, &self->subject) || refuse(self, "a name")) && expect(self, "{");
    while (read && !accept(self, "}")) {
        if (sees(self, "property"))
            read = read_property(self, &properties);
        else
            read = accept(self, "type") ? read_type(self, &variable)
                                        : refuse(self, "\"type\", \"property\" or \"}\"");
    }
    /* Only now, as they may stand on both sides of the states. */
    for (span rest = buffer_span(&properties); rest.length > 0;)
        draft_add_property(self->draft, &variable, span_split(&rest, 0));
    variable.name = self->subject;
    buffer_append(&self->draft->variables, &variable, sizeof variable);
    read = read && buffer_ok(&properties, self->error);
    buffer_release(&properties);
    return read;
}

static bool read_part(parser *self, draft_table *table) {
    draft_part part = {.line = self->in.line, .kind = PART_ROW_BY_NAMES};
    if (accept(self, "table"))
        part.kind = PART_CHILD_SLOWEST;
    else if (accept(self, "default"))
        part.kind = PART_DEFAULT_ROW;
    else if (!accept(self, "("))
        return refuse(self, "\"table\", \"default\", a row or \"}\"");
    else if (!read_names(self, &part.labels, ")"))
        return false;
    for (; self->in.kind == BIF_WORD; bif_step(&self->in))
        if (!draft_read_numbers(self->draft, &part.numbers, self->in.token, self->error))
            return false;
    draft_add_part(self->draft, table, &part);
    return expect(self, ";");
}

static bool read_probability(parser *self, size_t line) {
    draft_table table = {.line = line};
    bool read = expect(self, "(") &&
                (accept_name(self, &self->subject) || refuse(self, "a name")) &&
                read_names(self, &table.parents, ")") && expect(self, "{");
    while (read && !accept(self, "}"))
        read = sees(self, "property") ? read_property(self, NULL) : read_part(self, &table);
    table.child = self->subject;
    buffer_append(&self->draft->tables, &table, sizeof table);
    return read;
}

static bool read_block(parser *self) {
    const size_t line = self->in.line;
    self->subject = (draft_run){0};
    if (accept(self, "network"))
        return read_network(self);
    if (accept(self, "variable"))
        return read_variable(self, line);
    if (accept(self, "probability"))
        return read_probability(self, line);
    return accept(self, ";") || refuse(self, "BIF's \"network\", \"variable\" or \"probability\"");
}

bool draft_from_bif(network_draft *self, span text, problem *error) {
    parser reading = {.draft = self,
                      .in = {.rest = text, .line_end = input_line_end_of(text), .line = 1},
                      .error = error};
    bool read = true;
    for (bif_step(&reading.in); read && reading.in.kind != BIF_END;)
        read = read_block(&reading);
    read = read ? buffer_ok(&reading.in.unescaped, error)
                : draft_blame(error, reading.in.line, draft_word(self, reading.subject, 0));
    buffer_release(&reading.in.unescaped);
    return read;
}

static void write_escaped(buffer *out, const char *text) {
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            buffer_put(out, '\\');
        buffer_put(out, *text);
    }
}

static void write_name(buffer *out, const char *before, const char *name) {
    buffer_printf(out, "%s\"", before);
    write_escaped(out, name);
    buffer_put(out, '"');
}

static void write_variable(buffer *out, const cairn_node *node) {
    write_name(out, "variable ", node->name);
    buffer_printf(out, " {\n  type discrete [ %zu ] {", node->state_count);
    for (size_t i = 0; i < node->state_count; i++)
        write_name(out, i ? ", " : " ", node->states[i]);
    buffer_print(out, " };\n");
    for (size_t i = 0; i < node->property_count; i++) {
        if (!wiring_is_written(&node->properties[i]))
            continue;
        buffer_print(out, "  property \"");
        write_escaped(out, node->properties[i].key);
        buffer_print(out, " = ");
        write_escaped(out, node->properties[i].value);
        buffer_print(out, "\";\n");
    }
    buffer_print(out, "}\n");
}

/* In labelled rows, since tools disagree about the order of a flat table. */
static void write_probability(buffer *out, const cairn_network *network, const cairn_node *node) {
    write_name(out, "probability ( ", node->name);
    for (size_t i = 0; i < node->parent_count; i++)
        write_name(out, i ? ", " : " | ", network->nodes[node->parents[i]].name);
    buffer_print(out, " ) {\n");
    for (size_t row = 0; row < node->row_count && out->size <= NETWORK_OUTPUT_LIMIT; row++) {
        for (size_t i = 0; i < node->parent_count; i++)
            write_name(out, i ? ", " : "  (",
                       network->nodes[node->parents[i]]
                           .states[network_parent_state(network, node, row, i)]);
        buffer_print(out, node->parent_count ? ") " : "  table ");
        network_write_row(out, node, row, ", ");
        buffer_print(out, ";\n");
    }
    buffer_print(out, "}\n");
}

void network_write_bif(buffer *out, const cairn_network *network) {
    write_name(out, "network ", network->name);
    buffer_print(out, " {\n}\n");
    for (size_t i = 0; i < network->node_count; i++)
        write_variable(out, &network->nodes[i]);
    for (size_t i = 0; i < network->node_count; i++)
        write_probability(out, network, &network->nodes[i]);
}
