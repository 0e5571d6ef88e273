#include "server/notify/notice.h"

#include <inttypes.h>

#include "server/base/buffer.h"

static const char *text_of(const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "";
}

/* Comments stay out, because chat services read the line as markup. */
static void write_line(buffer *out, const json_t *notice) {
    const json_t *about = json_object_get(notice, "alert");
    if (json_is_object(about))
        buffer_printf(out, "[%s] %s/%s: %s ", text_of(about, "severity"),
                      text_of(notice, "session"), text_of(about, "rover"), text_of(about, "kind"));
    else
        buffer_print(out, "Cairn webhook ");
    if (*text_of(about, "subject"))
        buffer_printf(out, "(%s) ", text_of(about, "subject"));
    buffer_print(out, text_of(notice, "event"));
    if (*text_of(notice, "by"))
        buffer_printf(out, " by %s", text_of(notice, "by"));
    /* Names must not break the line, or make a link or a mention. */
    for (size_t i = 0; i < out->size; i++)
        if ((unsigned char)out->data[i] < ' ' || strchr("<>@", out->data[i]))
            out->data[i] = '?';
}

bool notice_complete(json_t *notice, const char *station_id, int64_t number) {
    buffer line = {0};
    write_line(&line, notice);
    const bool complete =
        !line.failed &&
        json_object_set_new(notice, "id", json_sprintf("%s-%" PRId64, station_id, number)) == 0 &&
        json_object_set_new(notice, "text", json_string(buffer_text(&line))) == 0;
    buffer_release(&line);
    return complete;
}
