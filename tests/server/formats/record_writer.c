#include "server/formats/record_writer.h"
#include "tests/server/reading.h"

TEST(csv_guards_formulas_and_reads_back) {
    buffer json = {0}, csv = {0};
    buffer_printf(&json, "%s{\"t\":1766280002,\"values\":{\"a\":\"=A1\",\"b\":\"'@x\",\"c\":-1}}\n",
                  sample("drive.ndjson").start);
    const batch *all = &read_log(buffer_span(&json))->records;
    const csv_layout layout = {all->slots, all->channels};
    record_write_csv_header(&csv, &layout);
    record one = {0};
    problem error;
    frame next;
    for (span rest = buffer_span(&all->packed); packed_next(&rest, &next);) {
        ASSERT(packed_read(&next, &one, &error));
        record_write_csv(&csv, &layout, &one);
    }
    ASSERT_CONTAINS(buffer_text(&csv), ",'=A1,''@x,,-1,");
    assert_reads_as(buffer_text(&csv), buffer_text(&json));
    record_release(&one);
    buffer_release(&json);
    buffer_release(&csv);
}
