#include "server/formats/csv_units.h"

#include <math.h>

#include "core/base/geometry.h"

/* The serial day of 1 January 1970. */
#define SERIAL_EPOCH 25569

#define RATIO(above, below) .times = (above), .over = (below)

static const csv_unit units[] = {
    {QUANTITY_TIME, "s sec secs seconds UTC", RATIO(1, 1)},
    {QUANTITY_TIME, "ms msec milliseconds", RATIO(1, 1e3)},
    {QUANTITY_TIME, "us µs μs usec microseconds", RATIO(1, 1e6)},
    {QUANTITY_TIME, "ns nsec nanoseconds", RATIO(1, 1e9)},
    {QUANTITY_TIME, "min minutes", RATIO(60, 1)},
    {QUANTITY_TIME, "h hours", RATIO(3600, 1)},
    {QUANTITY_TIME, "serial", .style = TIME_SERIAL},
    {QUANTITY_TIME, "dmy", .style = TIME_DATED, .order = DAY_FIRST},
    {QUANTITY_TIME, "mdy", .style = TIME_DATED, .order = MONTH_FIRST},
    {QUANTITY_TIME, "clock hh:mm:ss", .style = TIME_CLOCK},
    {QUANTITY_LENGTH, "m metres meters", RATIO(1, 1)},
    {QUANTITY_LENGTH, "cm", RATIO(1, 100)},
    {QUANTITY_LENGTH, "mm", RATIO(1, 1000)},
    {QUANTITY_LENGTH, "km", RATIO(1000, 1)},
    {QUANTITY_LENGTH, "in inches", RATIO(254, 1e4)},
    {QUANTITY_LENGTH, "ft feet", RATIO(3048, 1e4)},
    {QUANTITY_SPEED, "m/s mps", RATIO(1, 1)},
    {QUANTITY_SPEED, "cm/s", RATIO(1, 100)},
    {QUANTITY_SPEED, "mm/s", RATIO(1, 1000)},
    {QUANTITY_SPEED, "m/min", RATIO(1, 60)},
    {QUANTITY_SPEED, "m/h", RATIO(1, 3600)},
    {QUANTITY_SPEED, "km/h kph kmh", RATIO(1000, 3600)},
    {QUANTITY_SPEED, "ft/s", RATIO(3048, 1e4)},
    {QUANTITY_SPEED, "mph", RATIO(44704, 1e5)},
    {QUANTITY_SPEED, "kn knots", RATIO(1852, 3600)},
    {QUANTITY_ANGLE, "rad radians", RATIO(1, 1)},
    {QUANTITY_ANGLE, "mrad", RATIO(1, 1000)},
    {QUANTITY_ANGLE, "deg ° degrees", RATIO(CAIRN_PI, 180)},
    {QUANTITY_ANGLE, "compass", RATIO(-CAIRN_PI, 180), .offset = -90},
    {QUANTITY_TURN_RATE, "rad/s", RATIO(1, 1)},
    {QUANTITY_TURN_RATE, "mrad/s", RATIO(1, 1000)},
    {QUANTITY_TURN_RATE, "deg/s °/s dps", RATIO(CAIRN_PI, 180)},
    {QUANTITY_TURN_RATE, "rpm", RATIO(CAIRN_PI, 30)},
    {QUANTITY_DEGREES, "deg ° degrees", RATIO(1, 1)},
    {QUANTITY_DEGREES, "rad radians", RATIO(180, CAIRN_PI)},
    {QUANTITY_DEGREES, "degE7", RATIO(1, 1e7)},
};

static bool is_spelled(const csv_unit *self, span name) {
    for (span rest = span_of(self->spellings); rest.length > 0;)
        if (span_equals_in_any_case(span_split(&rest, ' '), name))
            return true;
    return false;
}

const csv_unit *csv_unit_find(quantity measures, span name) {
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (units[i].measures == measures && is_spelled(&units[i], name))
            return &units[i];
    return NULL;
}

void csv_unit_list(quantity measures, buffer *out) {
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (units[i].measures == measures)
            buffer_printf(out, "%s%.*s", out->size > 0 ? ", " : "",
                          (int)strcspn(units[i].spellings, " "), units[i].spellings);
}

double csv_unit_convert(const csv_unit *self, double value) {
    return self ? (value + self->offset) * self->times / self->over : value;
}

static bool round_time(double seconds, cairn_time tick, cairn_time *t) {
    if (!(fabs(seconds) <= TIME_LIMIT))
        return false;
    *t = llround(seconds * (double)CAIRN_SECOND / (double)tick) * tick;
    return true;
}

bool csv_unit_time(const csv_unit *self, decimal number, cairn_time *t) {
    if (!self)
        return decimal_to_time(&number, t);
    /* A spreadsheet keeps milliseconds; what is finer is the rounding of its digits. */
    if (self->style == TIME_SERIAL)
        return round_time((number.value - SERIAL_EPOCH) * 86400, CAIRN_SECOND / 1000, t);
    if (self->style != TIME_COUNTED)
        return false;
    if (self->times > 1)
        return round_time(number.value * self->times, 1, t);
    /* The point is moved in the digits, of which a double would lose the last. */
    number.value /= self->over;
    number.exponent -= (int)lround(log10(self->over));
    return decimal_to_time(&number, t);
}
