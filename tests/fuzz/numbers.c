/* Numbers, dates and times of day, against the C library. */
#include <math.h>
#include <stdlib.h>

#include "server/base/calendar.h"
#include "server/base/decimal.h"
#include "tests/fuzz/fuzz.h"

static void check_time(cairn_time t, const char *text) {
    buffer written = {0};
    cairn_time again;
    time_write(&written, t);
    REQUIRE(time_parse(buffer_span(&written), &again) && again == t, text);
    buffer_release(&written);
}

static void check_number(span given) {
    decimal number;
    char text[512];
    const size_t length = decimal_read(given, &number);
    if (length == 0 || !span_copy((span){given.start, length}, text, sizeof text))
        return;
    REQUIRE(number.value == strtod(text, NULL), text);
    cairn_time t;
    if (decimal_to_time(&number, &t)) {
        REQUIRE(fabsl(strtold(text, NULL) * 1e6L - (long double)t) <= 1, text);
        check_time(t, text);
    }
    buffer written = {0};
    if (isfinite(number.value)) {
        decimal_write(&written, number.value);
        REQUIRE(strtod(buffer_text(&written), NULL) == number.value, text);
    }
    buffer_release(&written);
}

static void check_dates(span given) {
    const cairn_time day = 86400 * CAIRN_SECOND;
    cairn_time t;
    for (date_order order = YEAR_FIRST; order <= MONTH_FIRST; order++) {
        if (calendar_parse_ordered(given, order, &t))
            check_time(t, "a date and time");
        if (calendar_parse_date(given, order, &t))
            REQUIRE(t % day == 0, "a date");
    }
    if (calendar_parse_clock(given, &t))
        REQUIRE(t > -2 * day && t < 3 * day, "a time of day");
}

void fuzz_number(span given) {
    double special;
    check_number(given);
    check_dates(given);
    if (decimal_parse_special(given, &special))
        REQUIRE(!isfinite(special), "");
}
