#include "server/base/decimal.h"
#include "server/formats/record_writer.h"
#include "tests/unit/unit.h"

TEST(a_scans_ranges_are_written_as_any_other_number_is) {
    static const double edges[] = {0, 1e-6, 1, 10, 100, 999.999999, 1000, -0.5, 0.1 + 0.2};
    record scan = {0};
    problem error;
    buffer expected = {0}, written = {0};
    ASSERT(record_add_entry(&scan, MEMBER_SCANS, span_of("s"), &error));
    record_add_number(&scan, 0);
    record_add_number(&scan, 1);
    buffer_print(&expected, "{\"t\":0,\"scans\":{\"s\":{\"start\":0,\"step\":1,\"ranges\":");
    for (int i = 0; i < ENTRY_NUMBER_LIMIT; i++) {
        const double steps = pow(10, (double)pick(8)), reach = pow(10, uniform(-3, 3.3));
        const double range = i < LENGTH(edges) ? edges[i] : round(reach * steps) / steps;
        record_add_number(&scan, range);
        buffer_put(&expected, i > 0 ? ',' : '[');
        decimal_write(&expected, range);
    }
    buffer_print(&expected, "]}}}\n");
    record_write_json(&written, &scan);
    ASSERT(strcmp(buffer_text(&written), buffer_text(&expected)) == 0);
    record_release(&scan);
    buffer_release(&expected);
    buffer_release(&written);
}
