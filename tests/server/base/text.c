#include "server/base/text.h"
#include "tests/unit/unit.h"

TEST(utf8_excludes_overlong_surrogate_and_partial_forms) {
    static const char *const wrong[] = {"\x80",         "\xc0\xaf",         "\xe0\x9f\xbf",
                                        "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82"};
    for (int i = 0; i < LENGTH(wrong); i++)
        ASSERT(!text_is_utf8(span_of(wrong[i])));
    ASSERT(text_is_utf8(span_of("a\xc2\x80\xe0\xa0\x80\xed\x9f\xbf\xf4\x8f\xbf\xbf")));
}
