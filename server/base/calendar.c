#include "server/base/calendar.h"

#include <ctype.h>
#include <time.h>

/* Each of these consumes what it matches from the front of `rest`. */

static bool take_one_of(span *rest, const char *characters) {
    if (rest->length == 0 || !*rest->start || !strchr(characters, *rest->start))
        return false;
    *rest = (span){rest->start + 1, rest->length - 1};
    return true;
}

static bool take_number(span *rest, size_t digits, int most, int *value) {
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        if (i >= rest->length || !isdigit((unsigned char)rest->start[i]))
            return false;
        *value = *value * 10 + (rest->start[i] - '0');
    }
    *rest = (span){rest->start + digits, rest->length - digits};
    return *value <= most;
}

static bool take_date(span *rest, cairn_time *midnight) {
    int year, month, day;
    if (!take_number(rest, 4, 9999, &year) || !take_one_of(rest, "-/") ||
        !take_number(rest, 2, 12, &month) || !take_one_of(rest, "-/") ||
        !take_number(rest, 2, 31, &day))
        return false;
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    *midnight = timegm(&date) * CAIRN_SECOND;
    return date.tm_mon == month - 1; /* timegm carries 30 February into March. */
}

static cairn_time take_fraction(span *rest) {
    cairn_time tenths_of_microseconds = 0;
    int digit;
    for (cairn_time worth = CAIRN_SECOND; take_number(rest, 1, 9, &digit); worth /= 10)
        tenths_of_microseconds += digit * worth;
    return (tenths_of_microseconds + 5) / 10;
}

static bool take_time_of_day(span *rest, cairn_time *since_midnight) {
    int hour, minute, second = 0;
    if (!take_number(rest, 2, 23, &hour) || !take_one_of(rest, ":") ||
        !take_number(rest, 2, 59, &minute))
        return false;
    const bool has_seconds = take_one_of(rest, ":");
    if (has_seconds && !take_number(rest, 2, 60, &second))
        return false;
    *since_midnight = (hour * 3600 + minute * 60 + second) * CAIRN_SECOND;
    if (has_seconds && take_one_of(rest, ".,"))
        *since_midnight += take_fraction(rest);
    return true;
}

static bool parse_zone(span zone, cairn_time *offset) {
    *offset = 0;
    if (zone.length == 0 || span_is_in_any_case(zone, "Z") || span_is_in_any_case(zone, "UTC"))
        return true;
    const int sign = *zone.start == '-' ? -1 : 1;
    int hours, minutes = 0;
    if (!take_one_of(&zone, "+-") || !take_number(&zone, 2, 23, &hours))
        return false;
    take_one_of(&zone, ":");
    if (zone.length > 0 && !take_number(&zone, 2, 59, &minutes))
        return false;
    *offset = CAIRN_SECOND * sign * (hours * 3600 + minutes * 60);
    return zone.length == 0;
}

bool calendar_parse(span text, cairn_time *t) {
    cairn_time midnight, since_midnight, offset;
    if (!take_date(&text, &midnight) || !take_one_of(&text, "Tt ") ||
        !take_time_of_day(&text, &since_midnight) || !parse_zone(span_trimmed(text), &offset))
        return false;
    *t = midnight + since_midnight - offset;
    return true;
}
