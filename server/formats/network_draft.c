#include "server/formats/network_draft.h"

#include <math.h>

#include "server/base/decimal.h"

static void lengthen(draft_run *run, buffer *items, const void *item, size_t size) {
    if (run->count == 0)
        run->first = items->size / size;
    buffer_append(items, item, size);
    run->count += !items->failed;
}

/* Trimmed in every format, because XML cannot tell a name's spaces from the layout's. */
void draft_add_word(network_draft *self, draft_run *run, span word) {
    const size_t offset = self->text.size;
    word = span_trimmed(word);
    buffer_append(&self->text, word.start, word.length);
    buffer_put(&self->text, 0);
    if (!self->text.failed)
        lengthen(run, &self->words, &offset, sizeof offset);
}

void draft_add_number(network_draft *self, draft_run *run, double number) {
    lengthen(run, &self->numbers, &number, sizeof number);
}

void draft_add_part(network_draft *self, draft_table *table, const draft_part *part) {
    lengthen(&table->parts, &self->parts, part, sizeof *part);
}

void draft_add_property(network_draft *self, draft_variable *variable, span text) {
    text = span_trimmed(text);
    const span key = span_split(&text, memchr(text.start, '=', text.length) ? '=' : ' ');
    draft_add_word(self, &variable->properties, key);
    draft_add_word(self, &variable->properties, text);
}

const char *draft_word(const network_draft *self, draft_run run, size_t index) {
    return index < run.count
               ? self->text.data + BUFFER_ITEMS(const size_t, &self->words)[run.first + index]
               : "";
}

static bool separates(char c) {
    return c == ',' || (unsigned char)c <= ' ';
}

span draft_next_item(span *rest) {
    const char *at = rest->start, *end = at + rest->length;
    while (at < end && separates(*at))
        at++;
    const char *start = at;
    while (at < end && !separates(*at))
        at++;
    *rest = (span){at, (size_t)(end - at)};
    return (span){start, (size_t)(at - start)};
}

bool draft_read_numbers(network_draft *self, draft_run *run, span list, problem *error) {
    for (span item = draft_next_item(&list); item.length > 0; item = draft_next_item(&list)) {
        decimal number;
        if (!decimal_parse(item, &number) || !isfinite(number.value))
            return problem_set(error, PROBLEM_INVALID, "\"%.*s\" is not a number",
                               SPAN_SHOWN(item));
        draft_add_number(self, run, number.value);
    }
    return true;
}

bool draft_blame(problem *error, size_t line, const char *variable) {
    if (*variable)
        problem_prefix(error, "variable \"%.200s\"", variable);
    return line > 0 && problem_at_line(error, line);
}

bool draft_ok(const network_draft *self, problem *error) {
    return buffer_ok(&self->text, error) && buffer_ok(&self->words, error) &&
           buffer_ok(&self->numbers, error) && buffer_ok(&self->variables, error) &&
           buffer_ok(&self->tables, error) && buffer_ok(&self->parts, error);
}

void draft_release(network_draft *self) {
    buffer_release(&self->text);
    buffer_release(&self->words);
    buffer_release(&self->numbers);
    buffer_release(&self->variables);
    buffer_release(&self->tables);
    buffer_release(&self->parts);
}
