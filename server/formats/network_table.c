/* Fills one node's table from the parts that a file gives for it. */
#include <math.h>
#include <stdlib.h>

#include "server/base/decimal.h"
#include "server/formats/network_draft.h"
#include "server/formats/network_wiring.h"

typedef struct {
    const network_draft *draft;
    const cairn_network *network;
    cairn_node *node;
    const json_t *state_numbers;
    const draft_part *fallback;
    size_t line; /* Of what is being looked at. */
} filling;

static double *row_at(const filling *self, size_t row) {
    return self->node->table + row * self->node->state_count;
}

/* No file can give NaN, so it marks the rows that are still to come. */
static bool is_given(const filling *self, size_t row) {
    return !isnan(*row_at(self, row));
}

static bool refuse_row(const filling *self, size_t row, const char *complaint, problem *error) {
    const cairn_node *node = self->node;
    if (node->parent_count == 0)
        return problem_set(error, PROBLEM_INVALID, "its row %s", complaint);
    buffer states = {0};
    for (size_t i = 0; i < node->parent_count; i++)
        buffer_list_add(&states, self->network->nodes[node->parents[i]]
                                     .states[network_parent_state(self->network, node, row, i)]);
    problem_set(error, PROBLEM_INVALID, "its row for (%.250s) %s", buffer_text(&states), complaint);
    buffer_release(&states);
    return false;
}

static bool set_row(const filling *self, size_t row, const double *numbers, size_t stride,
                    problem *error) {
    if (is_given(self, row))
        return refuse_row(self, row, "is given twice", error);
    double sum = 0;
    for (size_t i = 0; i < self->node->state_count; i++) {
        if (numbers[i * stride] < 0)
            return refuse_row(self, row, "has a negative number", error);
        sum += row_at(self, row)[i] = numbers[i * stride];
    }
    return (sum > 0 && isfinite(sum)) ||
           refuse_row(self, row, sum > 0 ? "is too large to add up" : "is all zero", error);
}

static size_t labelled_state(const filling *self, part_kind kind, size_t parent,
                             const char *label) {
    if (kind == PART_ROW_BY_NAMES) {
        const json_t *found = json_object_get(json_array_get(self->state_numbers, parent), label);
        return found ? (size_t)json_integer_value(found) : CAIRN_NOT_FOUND;
    }
    decimal index;
    const bool sound = decimal_parse(span_of(label), &index) && index.value == floor(index.value) &&
                       index.value >= 0 &&
                       index.value < (double)self->network->nodes[parent].state_count;
    return sound ? (size_t)index.value : CAIRN_NOT_FOUND;
}

static bool find_row(const filling *self, const draft_part *part, size_t *row, problem *error) {
    const cairn_node *node = self->node;
    if (part->labels.count != node->parent_count)
        return problem_set(error, PROBLEM_INVALID, "a row names %zu states, for %zu parents",
                           part->labels.count, node->parent_count);
    for (size_t i = 0; i < node->parent_count; i++) {
        const cairn_node *parent = &self->network->nodes[node->parents[i]];
        const char *label = draft_word(self->draft, part->labels, i);
        const size_t state = labelled_state(self, part->kind, node->parents[i], label);
        if (state == CAIRN_NOT_FOUND)
            return problem_set(error, PROBLEM_INVALID, "its parent \"%s\" has no state \"%.70s\"",
                               parent->name, label);
        *row = *row * parent->state_count + state;
    }
    return true;
}

static const double *numbers_of(const filling *self, const draft_part *part) {
    return BUFFER_ITEMS(const double, &self->draft->numbers) + part->numbers.first;
}

static bool take_part(filling *self, const draft_part *part, problem *error) {
    const size_t states = self->node->state_count, rows = self->node->row_count;
    const bool whole = part->kind == PART_CHILD_FASTEST || part->kind == PART_CHILD_SLOWEST;
    const size_t wanted = whole ? rows * states : states;
    self->line = part->line;
    if (part->numbers.count != wanted)
        return problem_set(error, PROBLEM_INVALID, "%s has %zu numbers, and needs %zu",
                           whole ? "its table" : "a row", part->numbers.count, wanted);
    const double *numbers = numbers_of(self, part);
    size_t row = 0;
    if (part->kind == PART_DEFAULT_ROW) {
        const bool first = !self->fallback;
        self->fallback = part;
        return first || problem_set(error, PROBLEM_INVALID, "it has a second default row");
    }
    if (!whole)
        return find_row(self, part, &row, error) && set_row(self, row, numbers, 1, error);
    for (; row < rows; row++)
        if (!(part->kind == PART_CHILD_FASTEST
                  ? set_row(self, row, numbers + row * states, 1, error)
                  : set_row(self, row, numbers + row, rows, error)))
            return false;
    return true;
}

static bool fill_from_parts(filling *self, const draft_table *table, problem *error) {
    const draft_part *parts = BUFFER_ITEMS(const draft_part, &self->draft->parts);
    for (size_t row = 0; row < self->node->row_count; row++)
        *row_at(self, row) = NAN;
    for (size_t i = 0; i < table->parts.count; i++)
        if (!take_part(self, &parts[table->parts.first + i], error))
            return false;
    self->line = self->fallback ? self->fallback->line : table->line;
    for (size_t row = 0; row < self->node->row_count; row++)
        if (!is_given(self, row) &&
            !(self->fallback ? set_row(self, row, numbers_of(self, self->fallback), 1, error)
                             : refuse_row(self, row, "is missing", error)))
            return false;
    return true;
}

static bool read_list(const filling *self, const char *key, network_draft *lists, draft_run *run,
                      problem *error) {
    const char *text = cairn_node_property(self->node, key);
    return draft_read_numbers(lists, run, span_of(text ? text : ""), error) &&
           draft_ok(lists, error);
}

static bool fill_gaussian(const filling *self, network_draft *lists, problem *error) {
    const cairn_node *node = self->node;
    draft_run edges = {0}, means = {0}, sigmas = {0};
    if (!read_list(self, PROPERTY_EDGES, lists, &edges, error) ||
        !read_list(self, PROPERTY_MEANS, lists, &means, error) ||
        !read_list(self, PROPERTY_SIGMAS, lists, &sigmas, error))
        return false;
    const double *numbers = BUFFER_ITEMS(const double, &lists->numbers);
    bool sound = numbers && edges.count + 1 == node->state_count &&
                 means.count == node->row_count &&
                 (sigmas.count == 1 || sigmas.count == node->row_count);
    for (size_t i = 1; sound && i < edges.count; i++)
        sound = numbers[edges.first + i - 1] < numbers[edges.first + i];
    for (size_t row = 0; sound && row < node->row_count; row++) {
        const double sigma = numbers[sigmas.first + (sigmas.count == 1 ? 0 : row)];
        cairn_gaussian_row(numbers[means.first + row], sigma, numbers + edges.first, edges.count,
                           row_at(self, row));
        sound = sigma >= 0;
    }
    return sound || problem_set(error, PROBLEM_INVALID,
                                "its Gaussian form needs %zu rising edges, %zu means, and one "
                                "sigma of 0 or more, or one for each mean",
                                node->state_count - 1, node->row_count);
}

static bool fill(filling *self, const draft_table *table, problem *error) {
    cairn_node *node = self->node;
    if (!cairn_node_property(node, PROPERTY_MEANS) && !cairn_node_property(node, PROPERTY_EDGES))
        return fill_from_parts(self, table, error);
    if (table->parts.count > 0)
        return problem_set(error, PROBLEM_INVALID, "it has both numbers and a Gaussian form");
    network_draft lists = {0};
    const bool filled = fill_gaussian(self, &lists, error);
    draft_release(&lists);
    return filled;
}

bool draft_fill_table(const network_draft *self, const draft_table *table, cairn_network *network,
                      size_t node, const json_t *state_numbers, problem *error) {
    filling work = {self, network, &network->nodes[node], state_numbers, NULL, table->line};
    if (!fill(&work, table, error))
        return draft_blame(error, work.line, work.node->name);
    const size_t unsound = cairn_node_normalise(work.node);
    return unsound == CAIRN_NOT_FOUND || refuse_row(&work, unsound, "is no distribution", error) ||
           draft_blame(error, table->line, work.node->name);
}
