#include "tests/server/reading.h"

#include <stdlib.h>

#include "server/formats/record_writer.h"

reading *read_log(span text) {
    static reading last;
    batch_release(&last.records);
    buffer_release(&last.json);
    last = (reading){.end = READ_FAILED, .records = batch_empty()};
    log_reader *reader =
        log_reader_open(input_from_memory(text, 64 * MIB, &last.error), &last.error);
    const record *next;
    while (reader && (last.end = log_reader_next(reader, &next, &last.error)) == READ_RECORD) {
        ASSERT(batch_add(&last.records, next, &last.error));
        record_write_json(&last.json, next);
    }
    log_reader_close(reader);
    return &last;
}

span sample(const char *name) {
    static char text[4096];
    const char *folder = getenv("CAIRN_FIXTURES");
    text_format(text, sizeof text, "%s/logs/%s", folder ? folder : "fixtures", name);
    FILE *file = fopen(text, "rb");
    ck_assert_msg(file, "cannot open %s; set CAIRN_FIXTURES", text);
    const size_t length = fread(text, 1, sizeof text - 1, file);
    fclose(file);
    text[length] = 0;
    return (span){text, length};
}

void assert_reads_as(const char *text, const char *json) {
    reading *got = read_log(span_of(text));
    ASSERT_THAT(got->end == READ_END, "%s", got->error.detail);
    ASSERT_THAT(strcmp(buffer_text(&got->json), json) == 0, "read %s", got->json.data);
}

void assert_refused(const char *text, size_t line, const char *words) {
    const reading *got = read_log(span_of(text));
    ASSERT_THAT(got->end != READ_END && got->error.line == line, "%s: %s", text, got->error.detail);
    ASSERT_CONTAINS(got->error.detail, words);
}
