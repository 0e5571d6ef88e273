#include <bzlib.h>
#include <lz4frame.h>
#include <zstd.h>

#include "server/formats/byte_source.h"
#include "server/formats/ros/inflation.h"
#include "tests/unit/unit.h"

enum { PLAIN_SIZE = 700000 };

static char plain[PLAIN_SIZE], stored[2 * PLAIN_SIZE];

/* Fills `plain`, and compresses it with the codec's own library. */
static span compressed(ros_codec codec) {
    for (size_t i = 0; i < PLAIN_SIZE; i++)
        plain[i] = (char)(i % 64 == 0 ? pick(256) : i % 7);
    if (codec == CODEC_ZSTD)
        return (span){stored, ZSTD_compress(stored, sizeof stored, plain, sizeof plain, 1)};
    if (codec == CODEC_LZ4)
        return (span){stored, LZ4F_compressFrame(stored, sizeof stored, plain, sizeof plain, NULL)};
    unsigned size = sizeof stored;
    ASSERT(BZ2_bzBuffToBuffCompress(stored, &size, plain, sizeof plain, 1, 0, 0) == BZ_OK);
    return (span){stored, size};
}

static bool starts_plain(const buffer *out) {
    return out->size > 0 && memcmp(out->data, plain, out->size) == 0;
}

TEST_EACH(inflates_all_of_it_or_what_there_is_but_never_past_the_limit, 3) {
    const ros_codec codec = (ros_codec)(CODEC_BZ2 + turn);
    const span whole = compressed(codec);
    buffer out = {0};
    problem error;
    ASSERT(!ros_inflate(codec, whole, 1000, &out, &error) && out.capacity < 2000);
    ASSERT_CONTAINS(error.detail, "past 1000 bytes");
    ASSERT(!ros_inflate(codec, (span){whole.start, whole.length / 2}, PLAIN_SIZE, &out, &error));
    ASSERT(error.kind == PROBLEM_MALFORMED && starts_plain(&out));
    ASSERT(ros_inflate(codec, whole, PLAIN_SIZE, &out, &error));
    ASSERT(out.size == PLAIN_SIZE && starts_plain(&out));
    buffer_release(&out);
}

TEST_EACH(a_zstd_file_is_inflated_as_far_as_it_goes, 2) {
    const bool is_cut = turn == 1;
    FILE *file = fmemopen(stored, compressed(CODEC_ZSTD).length - (is_cut ? 100 : 0), "rb");
    problem error;
    byte_source *source = byte_source_open(file, span_of(""), SIZE_MAX, &error);
    buffer out = {0};
    for (size_t before = SIZE_MAX; out.size != before;) {
        before = out.size;
        ASSERT(byte_source_read(source, 5000, &out, &error));
    }
    ASSERT(starts_plain(&out) && (out.size < PLAIN_SIZE) == is_cut);
    ASSERT(byte_source_cut_off(source) == is_cut);
    byte_source_close(source);
    buffer_release(&out);
    fclose(file);
}
