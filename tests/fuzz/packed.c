/* Packed frames, as a chunk of a log and as a route's lesson, which an archive may bring. Its
 * teacher's description may follow. */
#include "server/record/packed.h"

#include "server/mission/routes/learning.h"
#include "tests/fuzz/fuzz.h"

enum { RECORDS_CHECKED = 4 };

static bool read_frames(span rest) {
    record read = {0};
    problem error;
    frame next;
    bool sound = true;
    for (size_t count = 0; sound && packed_next(&rest, &next); count++) {
        sound = packed_read(&next, &read, &error);
        if (sound && count < RECORDS_CHECKED)
            fuzz_check_record(&read);
    }
    record_release(&read);
    return sound && rest.length == 0;
}

void fuzz_packed(span given) {
    const span frames = fuzz_take_part(&given);
    const bool sound = read_frames(frames);
    if (given.length == 0)
        return;
    stored_lesson lesson = {0};
    problem error = {0};
    buffer_append(&lesson.frames, frames.start, frames.length);
    buffer_append(&lesson.description, given.start, given.length);
    cairn_route *learned = lesson_learn(&lesson, &error);
    REQUIRE(learned ? sound : *error.detail, error.detail);
    cairn_route_destroy(learned);
    stored_lesson_release(&lesson);
}
