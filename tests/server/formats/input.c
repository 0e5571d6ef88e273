#define ZLIB_CONST
#include <zlib.h>

#include "tests/server/reading.h"

static size_t gzip(span text, void *out, size_t room) {
    z_stream stream = {.next_in = (const Bytef *)text.start,
                       .avail_in = text.length,
                       .next_out = out,
                       .avail_out = room};
    ASSERT(deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    ASSERT(deflate(&stream, Z_FINISH) == Z_STREAM_END && deflateEnd(&stream) == Z_OK);
    return stream.total_out;
}

TEST(gzip_is_inflated_and_never_passes_for_whole_when_cut) {
    char packed[4096];
    const span text = sample("drive.ndjson");
    const size_t size = gzip(text, packed, sizeof packed);
    ASSERT(span_is(text, buffer_text(&read_log((span){packed, size})->json)));
    for (size_t length = 2; length < size; length++)
        ASSERT(read_log((span){packed, length})->end == READ_CUT_OFF);
    problem error;
    ASSERT(!input_from_memory((span){packed, size}, text.length - 1, &error));
    ASSERT(error.kind == PROBLEM_TOO_LARGE);
}

TEST(utf16_is_read_in_either_byte_order) {
    static const char text[] = "\0t\0\n\0\x37\0\n\0";
    for (int skipped = 0; skipped < 2; skipped++)
        ck_assert_str_eq(buffer_text(&read_log((span){text + skipped, 8})->json), "{\"t\":7}\n");
}
