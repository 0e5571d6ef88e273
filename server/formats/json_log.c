#include "server/formats/json_log.h"

#include <ctype.h>

#include "server/base/json.h"
#include "server/formats/json_record.h"

typedef enum { OUTSIDE_ARRAY, ARRAY_OPENED, AFTER_ITEM, AFTER_COMMA } position;

typedef struct {
    position where;
    buffer unescaped;
} json_log;

static bool recognises(span start) {
    if (span_trimmed(start).length == 0)
        return true;
    start = json_after_comments(start);
    /* A table's title may be in brackets. */
    return span_starts_with(start, "{") ||
           (span_starts_with(start, "[") &&
            !(start.length > 1 && isalpha((unsigned char)start.start[1])));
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
    else if (next == ']' && self->where != OUTSIDE_ARRAY)
        self->where = OUTSIDE_ARRAY;
    else if (next == ',' && self->where == AFTER_ITEM)
        self->where = AFTER_COMMA;
    else
        return false;
    scanner->at++;
    return true;
}

/* Joined files leave byte-order marks between records, and people leave comments. */
static size_t aside_length(span text) {
    return span_starts_with(text, BYTE_ORDER_MARK) ? 3 : json_comment_length(text);
}

/* Consumes up to where a record should begin, or to the end. */
static bool skip_to_record(json_log *self, input *in, problem *error) {
    for (;;) {
        json_scanner scanner = scanner_on(self, in, error);
        while (take_punctuation(self, &scanner))
            continue;
        input_consume(in, (size_t)(scanner.at - input_window(in).start));
        const span rest = input_window(in);
        if (rest.length > 0 && *rest.start == '{')
            return true;
        const size_t aside = aside_length(rest);
        /* Three bytes tell whether an aside begins. */
        if (!input_ended(in) && (rest.length < 3 || aside == rest.length)) {
            if (!input_more(in, error))
                return false;
        } else if (aside > 0) {
            input_consume(in, aside);
        } else {
            return true;
        }
    }
}

static read_result read_record(json_log *self, input *in, record *out, log_notes *notes,
                               problem *error) {
    for (;;) {
        json_scanner scanner = scanner_on(self, in, error);
        const bool read = self->where == AFTER_ITEM ? scanner_expected(&scanner, "',' or ']'")
                                                    : json_record_read(&scanner, out);
        const size_t used = (size_t)(scanner.at - input_window(in).start);
        if (read) {
            if (out->text.size > 0 && !text_is_utf8((span){input_window(in).start, used}))
                json_object_set_new(notes->warnings, "encoding", json_string(WESTERN_WARNING));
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
    json_log *self = state;
    const bool found = skip_to_record(self, in, error);
    *line = input_line(in, 0);
    if (!found)
        return READ_FAILED;
    if (input_window(in).length == 0 && self->where == OUTSIDE_ARRAY)
        return READ_END;
    return read_record(self, in, out, notes, error);
}

static void release(void *state) {
    buffer_release(&((json_log *)state)->unescaped);
}

const log_format json_log_format = {recognises, sizeof(json_log), next, release};
