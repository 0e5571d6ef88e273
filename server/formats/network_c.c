#include "server/formats/network_c.h"

#include <ctype.h>
#include <inttypes.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/bayes/quantise.h"
#include "server/base/embedded.h"

/* The freestanding files of core/bayes, in the order that they include each other. */
extern const embedded_file embedded_onboard[];

/* Some 40 MB of source, and far past any microcontroller's flash. */
enum { EXPORT_LIMIT = 4000000, LABEL_LIMIT = 48 };

typedef struct {
    buffer *out;
    char lower[LABEL_LIMIT + 16], upper[LABEL_LIMIT + 16];
    json_t *taken; /* Upper-case names in use, each with the last number that was added to it. */
} writer;

/* Keeps letters and digits, with one underscore for whatever stood between them. */
static void add_words(buffer *name, const char *text) {
    bool gap = true;
    for (size_t kept = 0; *text && kept < LABEL_LIMIT; text++) {
        const bool plain = (unsigned char)*text < 128 && isalnum((unsigned char)*text);
        if (plain && gap && name->size > 0) {
            buffer_put(name, '_');
            kept++;
        }
        if (plain)
            buffer_put(name, (char)toupper((unsigned char)*text));
        kept += plain;
        gap = !plain;
    }
}

static void choose_prefix(writer *self, const char *symbol) {
    buffer words = {0};
    add_words(&words, symbol);
    const char *text = buffer_text(&words);
    /* The engine's own names begin with CAIRN. */
    const bool usable = isalpha((unsigned char)text[0]) && strncmp(text, "CAIRN", 5) != 0;
    snprintf(self->upper, sizeof self->upper, "%s%s%s", usable ? "" : "NET",
             usable || !text[0] ? "" : "_", text);
    for (size_t i = 0; i < sizeof self->upper; i++)
        self->lower[i] = (char)tolower((unsigned char)self->upper[i]);
    self->out->failed |= words.failed;
    buffer_release(&words);
}

static void take(writer *self, const char *name, json_int_t number) {
    self->out->failed |= json_object_set_new(self->taken, name, json_integer(number)) != 0;
}

/* Names that come out alike, such as those of the states "<5" and ">5", are numbered from 2. */
static void make_unique(writer *self, buffer *name) {
    const size_t stem = name->size;
    json_int_t number = json_integer_value(json_object_get(self->taken, buffer_text(name)));
    while (!name->failed && json_object_get(self->taken, buffer_text(name))) {
        name->size = stem;
        take(self, buffer_text(name), ++number);
        buffer_printf(name, "_%lld", (long long)number);
    }
    take(self, buffer_text(name), 1);
}

/* Leaves out whatever could end the comment, open another, or join lines. */
static void write_comment(buffer *out, const char *text) {
    buffer_print(out, " /* ");
    for (; *text; text++)
        buffer_put(out, (char)(*text < ' ' || *text > '~' || strchr("*\\?", *text) ? '_' : *text));
    buffer_print(out, " */\n");
}

/* `name` holds a stem, and is left with the whole name. */
static void write_constant(writer *self, buffer *name, const char *label, size_t value) {
    const size_t stem = name->size;
    add_words(name, label);
    if (name->size == stem)
        buffer_printf(name, "_%zu", value);
    make_unique(self, name);
    buffer_printf(self->out, "    %s = %zu,", buffer_text(name), value);
    write_comment(self->out, label);
}

static void write_node_names(writer *self, const cairn_node *node, size_t index) {
    buffer name = {0};
    buffer_printf(&name, "%s_NODE", self->upper);
    const size_t prefix = name.size;
    buffer_print(self->out, "enum {\n");
    write_constant(self, &name, node->name, index);
    for (size_t i = 0; !name.failed && i < node->state_count; i++) {
        buffer state = {0};
        buffer_printf(&state, "%s_STATE%s", self->upper, buffer_text(&name) + prefix);
        write_constant(self, &state, node->states[i], i);
        self->out->failed |= state.failed;
        buffer_release(&state);
    }
    buffer_print(self->out, "};\n");
    self->out->failed |= name.failed;
    buffer_release(&name);
}

static void write_without_own_includes(buffer *out, const char *text) {
    static const char own[] = "#include \"";
    while (*text) {
        const size_t length = strcspn(text, "\n") + (strchr(text, '\n') != NULL);
        if (strncmp(text, own, sizeof own - 1) != 0)
            buffer_append(out, text, length);
        text += length;
    }
}

static void write_engine(buffer *out) {
    buffer_print(out, "#ifndef CAIRN_BAYES_FIXED_H\n#define CAIRN_LINKAGE static inline\n\n");
    for (const embedded_file *file = embedded_onboard; file->name; file++) {
        write_without_own_includes(out, (const char *)file->data);
        buffer_put(out, '\n');
    }
    buffer_print(out, "#endif\n\n");
}

static void write_row(buffer *out, const uint32_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        buffer_printf(out, "%s%" PRIu32, i > 0 ? ", " : "    {", words[i]);
    buffer_print(out, "},\n");
}

static void write_structure(const writer *self, const cairn_layout *layout) {
    buffer_printf(self->out, "\nstatic const cairn_placement %s_nodes[] = {\n", self->lower);
    for (size_t i = 0; i < layout->node_count; i++) {
        const cairn_placement *it = &layout->nodes[i];
        const uint32_t words[] = {it->first_state,  it->state_count,  it->home,   it->home_plan,
                                  it->first_weight, it->weight_count, it->family, it->family_plan};
        write_row(self->out, words, sizeof words / sizeof *words);
    }
    buffer_printf(self->out, "};\n\nstatic const cairn_clique %s_cliques[] = {\n", self->lower);
    for (size_t i = 0; i < layout->clique_count; i++) {
        const cairn_clique *it = &layout->cliques[i];
        const uint32_t words[] = {it->table,        it->size,   it->message,
                                  it->message_size, it->parent, it->parent_plan};
        write_row(self->out, words, sizeof words / sizeof *words);
    }
    buffer_printf(self->out, "};\n\nstatic const uint32_t %s_plans[] = {", self->lower);
    for (size_t i = 0; i < layout->plan_words; i++)
        buffer_printf(self->out, "%s%" PRIu32 ",", i % 16 ? " " : "\n    ", layout->plans[i]);
    buffer_print(self->out, "\n};\n");
}

static void write_network(const writer *self, const cairn_layout *layout,
                          const cairn_fixed *weights) {
    const char *name = self->lower;
    buffer_printf(self->out, "\nstatic const cairn_fixed %s_weights[] = {", name);
    for (size_t i = 0; i < layout->weight_count; i++)
        buffer_printf(self->out, "%s{0x%08" PRIx32 ", %" PRId32 "},", i % 4 ? " " : "\n    ",
                      weights[i].mantissa, weights[i].exponent);
    buffer_printf(self->out,
                  "\n};\n\nstatic const cairn_fixed_network %s_network = {\n"
                  "    {%" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32
                  ", %" PRIu32 ", %" PRIu32 ", %s_nodes, %s_cliques, %s_plans},\n"
                  "    %s_weights,\n};\n\n#endif\n",
                  name, layout->node_count, layout->state_count, layout->weight_count,
                  layout->clique_count, layout->plan_words, layout->messages, layout->scratch,
                  layout->workspace, name, name, name, name);
}

static void write_opening(const writer *self, const cairn_layout *layout) {
    const size_t arena = CAIRN_FIXED_ARENA(layout->state_count, layout->workspace);
    buffer_printf(
        self->out,
        "/* A Bayesian network and its engine, written by Cairn. It needs no other file,\n"
        " * no floating point and no heap. The arena takes %zu bytes.\n *\n"
        " *     static cairn_fixed arena[%s_ARENA];\n"
        " *     cairn_fixed_clear(&%s_network, arena);\n *\n"
        " * The names of its nodes and states follow the engine. */\n"
        "#ifndef %s_EXPORTED_H\n#define %s_EXPORTED_H\n\n",
        arena * sizeof(cairn_fixed), self->upper, self->lower, self->upper, self->upper);
    write_engine(self->out);
    buffer_printf(self->out, "#define %s_ARENA %zu\n#define %s_NODES %" PRIu32 "\n\n", self->upper,
                  arena, self->upper, layout->node_count);
}

bool network_write_c(buffer *out, const cairn_network *network, const cairn_junction *tree,
                     const char *symbol, problem *error) {
    const cairn_layout *layout = cairn_junction_layout(tree);
    const size_t words = 2 * (size_t)layout->weight_count + layout->plan_words;
    if (layout->node_count == 0)
        return problem_set(error, PROBLEM_INVALID, "the network has no nodes to export");
    if (words > EXPORT_LIMIT)
        return problem_set(error, PROBLEM_TOO_LARGE,
                           "the network's tables take %zu words, and an export may have %d", words,
                           EXPORT_LIMIT);
    writer self = {.out = out, .taken = json_object()};
    cairn_fixed *weights = cairn_junction_quantise(tree);
    if (weights && self.taken) {
        choose_prefix(&self, symbol);
        write_opening(&self, layout);
        for (size_t i = 0; i < network->node_count; i++)
            write_node_names(&self, &network->nodes[i], i);
        write_structure(&self, layout);
        write_network(&self, layout, weights);
    } else {
        out->failed = true;
    }
    free(weights);
    json_decref(self.taken);
    return buffer_ok(out, error);
}
