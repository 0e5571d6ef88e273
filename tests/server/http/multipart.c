#include "server/http/multipart.h"

#include "tests/unit/unit.h"

static const char form[] = "preamble\r\n--b=1\r\nContent-Type: text/plain\r\n\r\none\r\n\r\n--b"
                           "\r\n--b=1 \r\n\r\n\r\n--b=1--";

TEST(parts_are_found_whole_and_without_their_headers) {
    buffer parts = {0};
    problem error;
    ASSERT(multipart_split("Multipart/Form-Data; charset=utf-8; Boundary=\"b=1\"", span_of(form), 9,
                           &parts, &error));
    ASSERT(BUFFER_COUNT(span, &parts) == 2);
    ASSERT(span_is(BUFFER_ITEMS(span, &parts)[0], "one\r\n\r\n--b"));
    ASSERT(span_is(BUFFER_ITEMS(span, &parts)[1], ""));
    buffer_release(&parts);
}

TEST(a_form_that_is_cut_off_anywhere_is_refused) {
    buffer parts = {0};
    problem error;
    for (size_t length = 0; length < strlen(form); length++)
        ASSERT(!multipart_split("multipart/form-data; boundary=b=1", (span){form, length}, 9,
                                &parts, &error) &&
               error.kind == PROBLEM_MALFORMED);
    ASSERT(!multipart_split(NULL, span_of(form), 9, &parts, &error));
    ASSERT_CONTAINS(error.detail, "multipart/form-data");
    buffer_release(&parts);
}
