#include "tests/server/reading.h"

static const char *const samples[] = {"drive.ndjson", "drive.csv", "corridor.clf"};

TEST_EACH(the_window_may_end_anywhere, LENGTH(samples)) {
    span rest = sample(samples[turn]);
    const span whole = rest;
    buffer expected = {0}, text = {0};
    buffer_print(&expected, buffer_text(&read_log(whole)->json));
    /* The format must show in the first window: CARMEN by its second line. */
    for (int line = 0; line < turn; line++)
        span_split(&rest, '\n');
    const int head = (int)(whole.length - rest.length);
    for (int split = 0; split <= (int)rest.length; split++) {
        text.size = 0;
        buffer_printf(&text, "%.*s%*s\n%s", head, whole.start, 65535 - head - split, "",
                      rest.start);
        assert_reads_as(buffer_text(&text), buffer_text(&expected));
    }
    buffer_release(&expected);
    buffer_release(&text);
}

TEST(json_cut_anywhere_gives_its_whole_records) {
    const span whole = sample("drive.ndjson");
    for (size_t length = 1; length < whole.length; length++) {
        reading *got = read_log((span){whole.start, length});
        const bool between = whole.start[length] == '\n' || whole.start[length - 1] == '\n';
        ASSERT(got->end == (between ? READ_END : READ_CUT_OFF));
        ASSERT(span_starts_with(whole, buffer_text(&got->json)));
    }
}

TEST_EACH(mutated_and_cut_logs_are_read_or_refused_by_line, LENGTH(samples)) {
    static const char marks[] = "\"\\,;.-e09[]{}: \r\n\xe9";
    const span whole = sample(samples[turn]);
    for (size_t i = 0; i < 2 * whole.length; i++) {
        char text[4096];
        memcpy(text, whole.start, whole.length);
        const bool cut = i < whole.length;
        for (int changes = cut ? 0 : 3; changes > 0; changes--)
            text[pick(whole.length)] = marks[pick(sizeof marks)];
        const reading *got = read_log((span){text, cut ? i : whole.length});
        ASSERT_THAT(got->end == READ_END || got->error.line > 0, "%s", got->error.detail);
    }
}

TEST(errors_name_the_line_and_the_cause) {
    assert_refused("{\"t\":0}\n{\"t\":1,\"wheel\":{\"v\":\"x\"}}", 2, "wheel.v");
    assert_refused("{\"t\":0,\"values\":{\"a\":\"\\udc00\"}}", 1, "surrogate");
    assert_refused("t,wheel.v\r0,1\r1,fast\r", 3, "wheel.v");
    assert_refused("t,wheel.v\n0,1\n1", 3, "line break");
    assert_refused("ODOM 0 0 0 0 0 0 1 h 1 ODOM 1 0 0 0 0 0 2 h 2\n", 1, "goes on");
}

TEST(a_mark_that_may_group_thousands_is_not_guessed_against_the_file) {
    assert_reads_as("t;fields.a\n0,5;1,234\n", "{\"t\":0.5,\"fields\":{\"a\":1.234}}\n");
    assert_refused("t,fields.a\n0,\"1,234\"\n", 2, "thousands");
    assert_refused("t;fields.a\n0;1.234\n1;2,5\n", 3, "thousands");
    assert_refused("t\tfields.a\n0\t1,234\n1\t2.5\n", 3, "thousands");
}

TEST(only_western_text_is_read_as_windows_1252) {
    assert_reads_as("t,values.a\n0,gr\xfc\xdft\n",
                    "{\"t\":0,\"values\":{\"a\":\"gr\xc3\xbc\xc3\x9ft\"}}\n");
    assert_refused("t,values.a\n0,\xf1\xf2\xee\xef\n", 2, "UTF-8");
    assert_refused("t,values.a\n0,\xc3\xa9 \xeb\n", 2, "UTF-8");
}

TEST(carmen_keeps_its_order_with_any_line_end) {
    assert_reads_as("# log\rODOM 1 2 3 0 0 0 7 h 0\rODOM 2 2 3 0 0 0 7 h 0\r",
                    "{\"t\":7,\"odometry\":{\"x\":1,\"y\":2,\"theta\":3}}\n"
                    "{\"t\":7.001,\"odometry\":{\"x\":2,\"y\":2,\"theta\":3}}\n");
}
