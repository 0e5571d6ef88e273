#include "server/report/html.h"

#include <math.h>
#include <sodium.h>
#include <stdlib.h>

void html_text(buffer *out, const char *text) {
    char *printable = strdup(text);
    if (!printable) {
        out->failed = true;
        return;
    }
    text_make_printable(printable);
    for (const char *next = printable; *next; next++)
        if (strchr("<>&\"'", *next))
            buffer_printf(out, "&#%d;", *next);
        else
            buffer_put(out, *next);
    free(printable);
}

void html_png_uri(buffer *out, span png) {
    buffer_print(out, "data:image/png;base64,");
    const size_t size = sodium_base64_encoded_len(png.length, sodium_base64_VARIANT_ORIGINAL);
    char *place = buffer_reserve(out, size);
    if (!place)
        return;
    sodium_bin2base64(place, size, (const unsigned char *)png.start, png.length,
                      sodium_base64_VARIANT_ORIGINAL);
    out->size += size - 1;
}

void html_count(buffer *out, size_t count) {
    if (count >= 1000)
        html_count(out, count / 1000);
    buffer_printf(out, count >= 1000 ? ",%03zu" : "%zu", count % 1000);
}

void html_duration(buffer *out, double seconds) {
    const long long whole = llround(seconds);
    if (whole < 60)
        buffer_printf(out, "%.3g s", round(seconds * 10) / 10);
    else if (whole < 3600)
        buffer_printf(out, "%lld min %lld s", whole / 60, whole % 60);
    else
        buffer_printf(out, "%lld h %lld min", whole / 3600, whole / 60 % 60);
}

double member_number(const json_t *object, const char *name) {
    const json_t *value = json_object_get(object, name);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *member_text(const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "";
}
