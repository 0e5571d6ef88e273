#include "tests/fuzz/fuzz.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/base/json.h"
#include "server/formats/log_reader.h"
#include "server/formats/record_writer.h"
#include "server/record/packed.h"

#define BETWEEN_PARTS "\n~~~\n"

void fuzz_fail(const char *file, int line, const char *condition, const char *detail) {
    fprintf(stderr, "%s:%d: broken promise: %s\n%s\n", file, line, condition, detail);
    abort();
}

bool fuzz_outcome(bool accepted, const problem *error) {
    if (accepted)
        return true;
    REQUIRE(error->kind >= PROBLEM_MALFORMED && error->kind < PROBLEM_INTERNAL, error->detail);
    REQUIRE(*error->detail && text_is_utf8(span_of(error->detail)), error->detail);
    REQUIRE(text_is_utf8(span_of(error->member)), error->member);
    return false;
}

void fuzz_check_reply(json_t *reply) {
    buffer text = {0};
    json_write(&text, reply);
    REQUIRE(!text.failed, "");
    json_t *again = json_loadb(text.data, text.size, JSON_ALLOW_NUL, NULL);
    REQUIRE(again, buffer_text(&text));
    json_decref(again);
    json_decref(reply);
    buffer_release(&text);
}

static void check_packs_as(const record *again, span expected, const char *detail) {
    buffer packed = {0};
    packed_write(&packed, again);
    REQUIRE(spans_equal(buffer_span(&packed), expected), detail);
    buffer_release(&packed);
}

static void check_text(buffer *text, span packed) {
    problem error = {0};
    const record *again;
    log_reader *reader = log_reader_open(input_from_memory(buffer_span(text), MIB, &error), &error);
    const bool read = reader && log_reader_next(reader, &again, &error) == READ_RECORD;
    if (!read)
        buffer_print(text, error.detail);
    REQUIRE(read, buffer_text(text));
    check_packs_as(again, packed, buffer_text(text));
    log_reader_close(reader);
}

void fuzz_check_record(const record *accepted) {
    buffer packed = {0}, text = {0};
    packed_write(&packed, accepted);
    record_write_json(&text, accepted);
    check_text(&text, buffer_span(&packed));

    problem error = {0};
    record again = {0};
    span rest = buffer_span(&packed);
    frame stored;
    REQUIRE(packed_next(&rest, &stored) && rest.length == 0, buffer_text(&text));
    REQUIRE(packed_read(&stored, &again, &error), buffer_text(&text));
    check_packs_as(&again, stored.bytes, buffer_text(&text));
    record_release(&again);
    buffer_release(&packed);
    buffer_release(&text);
}

span fuzz_take_part(span *rest) {
    const char *mark = memmem(rest->start, rest->length, BETWEEN_PARTS, strlen(BETWEEN_PARTS));
    const span part = {rest->start, mark ? (size_t)(mark - rest->start) : rest->length};
    const size_t used = part.length + (mark ? strlen(BETWEEN_PARTS) : 0);
    *rest = (span){rest->start + used, rest->length - used};
    return part;
}

const char *fuzz_path(const char *name) {
    static char path[PATH_MAX];
    const char *folder = getenv("TMPDIR");
    REQUIRE(folder, "TMPDIR must name a scratch folder");
    text_format(path, sizeof path, "%s/%s", folder, name);
    return path;
}

const char *fuzz_file(span content) {
    const char *path = fuzz_path("input");
    const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    REQUIRE(write(file, content.start, content.length) == (ssize_t)content.length, path);
    close(file);
    return path;
}
