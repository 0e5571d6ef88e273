#include "server/base/decimal.h"

#include <stdlib.h>

#include "tests/unit/unit.h"

TEST(reading_agrees_with_strtod_and_writing_reads_back) {
    buffer out = {0};
    for (int i = 0; i < 20000; i++) {
        char text[64];
        text_format(text, sizeof text, "%.*g", 1 + (int)pick(24), noise(1) * pow(10, noise(12)));
        decimal number;
        ASSERT_THAT(decimal_parse(span_of(text), &number) && number.value == strtod(text, NULL),
                    "%s", text);
        out.size = 0;
        decimal_write(&out, number.value);
        ASSERT(strtod(buffer_text(&out), NULL) == number.value);
    }
    buffer_release(&out);
}

TEST(times_keep_the_microsecond_at_any_epoch) {
    buffer out = {0};
    for (int i = 0; i < 5000; i++) {
        const cairn_time t =
            (cairn_time)(cairn_random_bits(&dice) >> (5 + pick(58))) * (i % 2 ? 1 : -1);
        cairn_time back;
        out.size = 0;
        time_write(&out, t);
        ASSERT(time_parse(buffer_span(&out), &back) && back == t);
    }
    buffer_release(&out);
}

TEST(dates_are_read_with_their_zones_and_checked) {
    static const char *const same[] = {"2000-03-01T00:00:00.5Z", "2000-02-29 19:00:00,5-05:00",
                                       "951868800.4999995"};
    static const char *const wrong[] = {"2023-02-29T00:00Z", "2024-00-10T00:00Z",
                                        "01/02/2024 10:00", "1e13", "."};
    cairn_time t;
    for (int i = 0; i < LENGTH(same); i++)
        ASSERT(time_parse(span_of(same[i]), &t) && t == INT64_C(951868800500000));
    for (int i = 0; i < LENGTH(wrong); i++)
        ASSERT(!time_parse(span_of(wrong[i]), &t));
}
