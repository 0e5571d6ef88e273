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

static bool take_digits(span *rest, size_t least, size_t longest, int most, int *value) {
    size_t digits = 0;
    while (digits < rest->length && isdigit((unsigned char)rest->start[digits]))
        digits++;
    return digits >= least && digits <= longest && take_number(rest, digits, most, value);
}

static bool take_pair(span *rest, int *first, int *second) {
    return take_digits(rest, 1, 2, 31, first) && take_one_of(rest, "-/.") &&
           take_digits(rest, 1, 2, 31, second);
}

/* Two digits stand for 1969 to 2068, as in POSIX. */
static bool take_last_year(span *rest, int *year) {
    if (!take_digits(rest, 2, 2, 99, year))
        return take_digits(rest, 4, 4, 9999, year);
    *year += *year < 69 ? 2000 : 1900;
    return true;
}

static bool take_date(span *rest, date_order order, cairn_time *midnight) {
    int year, month, day;
    if (take_digits(rest, 4, 4, 9999, &year)) {
        if (!take_one_of(rest, "-/.") || !take_pair(rest, &month, &day))
            return false;
    } else if (order == YEAR_FIRST ||
               !(order == DAY_FIRST ? take_pair(rest, &day, &month)
                                    : take_pair(rest, &month, &day)) ||
               !take_one_of(rest, "-/.") || !take_last_year(rest, &year)) {
        return false;
    }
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
    if (!take_digits(rest, 1, 2, 23, &hour) || !take_one_of(rest, ":") ||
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

/* False if the hour is not on a twelve-hour clock. */
static bool take_half_of_day(span *rest, cairn_time *since_midnight) {
    const cairn_time hour = 3600 * CAIRN_SECOND;
    *rest = span_trimmed(*rest);
    if (span_starts_with(*rest, "\u202f")) /* The narrow space that some locales put here. */
        *rest = (span){rest->start + 3, rest->length - 3};
    const span word = {rest->start, rest->length < 2 ? rest->length : 2};
    const bool afternoon = span_is_in_any_case(word, "PM");
    if (!afternoon && !span_is_in_any_case(word, "AM"))
        return true;
    *rest = (span){rest->start + 2, rest->length - 2};
    const bool fits = *since_midnight >= hour && *since_midnight < 13 * hour;
    *since_midnight = *since_midnight % (12 * hour) + (afternoon ? 12 * hour : 0);
    return fits;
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

bool calendar_parse_date(span text, date_order order, cairn_time *midnight) {
    return take_date(&text, order, midnight) && text.length == 0;
}

bool calendar_parse_clock(span text, cairn_time *since_midnight) {
    cairn_time offset;
    if (!take_time_of_day(&text, since_midnight) || !take_half_of_day(&text, since_midnight) ||
        !parse_zone(span_trimmed(text), &offset))
        return false;
    *since_midnight -= offset;
    return true;
}

bool calendar_parse_ordered(span text, date_order order, cairn_time *t) {
    cairn_time midnight, since_midnight;
    if (!take_date(&text, order, &midnight) || !take_one_of(&text, "Tt ,") ||
        !calendar_parse_clock(span_trimmed(text), &since_midnight))
        return false;
    *t = midnight + since_midnight;
    return true;
}

bool calendar_parse(span text, cairn_time *t) {
    return calendar_parse_ordered(text, YEAR_FIRST, t);
}
