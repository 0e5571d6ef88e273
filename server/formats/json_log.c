#include "server/formats/json_log.h"

#include "server/formats/json_record.h"

typedef enum { OUTSIDE_ARRAY, ARRAY_OPENED, AFTER_ITEM, AFTER_COMMA } position;

typedef struct {
    position where;
    buffer unescaped;
} json_log;

static bool recognises(span start) {
    start = span_trimmed(start);
    return start.length == 0 || *start.start == '{' || *start.start == '[';
}

static json_scanner scanner_on(json_log *self, const input *in, problem *error) {
    const span window = input_window(in);
    return (json_scanner){window.start, window.start + window.length, &self->unescaped, false,
                          error};
}

/* Takes an array's bracket or comma, if one may stand here. */
static bool take_punctuation(json_log *self, json_scanner *scanner) {
    const char next = scanner_peek(scanner);
    if (next == '[' && self->where == OUTSIDE_ARRAY)
        self->where = ARRAY_OPENED;
    else if (next == ']' && (self->where == ARRAY_OPENED || self->where == AFTER_ITEM))
        self->where = OUTSIDE_ARRAY;
    else if (next == ',' && self->where == AFTER_ITEM)
        self->where = AFTER_COMMA;
    else
        return false;
    scanner->at++;
    return true;
}

/* Consumes up to where a record should begin, or to the end. */
static bool skip_to_record(json_log *self, input *in, problem *error) {
    for (;;) {
        json_scanner scanner = scanner_on(self, in, error);
        while (take_punctuation(self, &scanner))
            continue;
        input_consume(in, (size_t)(scanner.at - input_window(in).start));
        if (scanner.at < scanner.end || input_ended(in))
            return true;
        if (!input_more(in, error))
            return false;
    }
}

static read_result read_record(json_log *self, input *in, record *out, problem *error) {
    for (;;) {
        json_scanner scanner = scanner_on(self, in, error);
        const bool read = self->where == AFTER_ITEM ? scanner_expected(&scanner, "',' or ']'")
                                                    : json_record_read(&scanner, out);
        const size_t used = (size_t)(scanner.at - input_window(in).start);
        if (read) {
            input_consume(in, used);
            self->where = self->where == OUTSIDE_ARRAY ? OUTSIDE_ARRAY : AFTER_ITEM;
            return READ_RECORD;
        }
        if (!scanner.ran_out) {
            problem_at_line(error, input_line(in, used));
            return READ_FAILED;
        }
        if (input_ended(in))
            return READ_CUT_OFF;
        if (!input_more(in, error))
            return READ_FAILED;
        record_clear(out);
    }
}

static read_result next(void *state, input *in, record *out, size_t *line, log_notes *notes,
                        problem *error) {
    (void)notes;
    json_log *self = state;
    const bool found = skip_to_record(self, in, error);
    *line = input_line(in, 0);
    if (!found)
        return READ_FAILED;
    if (input_window(in).length == 0 && self->where == OUTSIDE_ARRAY)
        return READ_END;
    return read_record(self, in, out, error);
}

static void release(void *state) {
    buffer_release(&((json_log *)state)->unescaped);
}

const log_format json_log_format = {recognises, sizeof(json_log), next, release};
