#include "server/formats/ros/inflation.h"

#include <bzlib.h>
#include <lz4frame.h>
#include <zstd.h>

#define STEP_SIZE (256 * KIB)

typedef enum { STEP_GOING, STEP_ENDED, STEP_DAMAGED } step_result;

/* Is offered `*taken` bytes and room for `*given`, and sets both to what it used. */
typedef step_result inflating_step(void *state, const char *from, size_t *taken, char *to,
                                   size_t *given);

static step_result step_bz2(void *state, const char *from, size_t *taken, char *to, size_t *given) {
    bz_stream *stream = state;
    stream->next_in = (char *)from;
    stream->avail_in = (unsigned)*taken;
    stream->next_out = to;
    stream->avail_out = (unsigned)*given;
    const int status = BZ2_bzDecompress(stream);
    *taken -= stream->avail_in;
    *given -= stream->avail_out;
    return status == BZ_OK ? STEP_GOING : status == BZ_STREAM_END ? STEP_ENDED : STEP_DAMAGED;
}

static step_result step_lz4(void *state, const char *from, size_t *taken, char *to, size_t *given) {
    const size_t status = LZ4F_decompress(state, to, given, from, taken, NULL);
    return LZ4F_isError(status) ? STEP_DAMAGED : status == 0 ? STEP_ENDED : STEP_GOING;
}

static step_result step_zstd(void *state, const char *from, size_t *taken, char *to,
                             size_t *given) {
    ZSTD_inBuffer in = {from, *taken, 0};
    ZSTD_outBuffer out = {.size = *given};
    out.dst = to;
    const size_t status = ZSTD_decompressStream(state, &out, &in);
    *taken = in.pos;
    *given = out.pos;
    return ZSTD_isError(status) ? STEP_DAMAGED : status == 0 ? STEP_ENDED : STEP_GOING;
}

static bool run(inflating_step *step, void *state, span stored, size_t limit, buffer *out,
                problem *error) {
    for (;;) {
        /* One byte of room past the limit shows whether the data stops there. */
        const size_t room = limit + 1 - out->size;
        size_t taken = stored.length, given = room < STEP_SIZE ? room : STEP_SIZE;
        char *to = buffer_reserve(out, given);
        if (!to)
            return problem_out_of_memory(error);
        const step_result result = step(state, stored.start, &taken, to, &given);
        if (result == STEP_DAMAGED)
            return problem_set(error, PROBLEM_MALFORMED, "it cannot be inflated");
        stored = (span){stored.start + taken, stored.length - taken};
        out->size += given;
        if (out->size > limit)
            return problem_set(error, PROBLEM_MALFORMED, "it inflates past %zu bytes", limit);
        if (result == STEP_ENDED && stored.length == 0)
            return true;
        if (taken == 0 && given == 0)
            return problem_set(error, PROBLEM_MALFORMED, "its compressed data stops early");
    }
}

bool ros_inflate(ros_codec codec, span stored, size_t limit, buffer *out, problem *error) {
    bz_stream bz2 = {0};
    LZ4F_dctx *lz4 = NULL;
    ZSTD_DCtx *zstd = codec == CODEC_ZSTD ? ZSTD_createDCtx() : NULL;
    bool inflated;
    out->size = 0;
    if (zstd) {
        inflated = run(step_zstd, zstd, stored, limit, out, error);
        ZSTD_freeDCtx(zstd);
    } else if (codec == CODEC_LZ4 && LZ4F_createDecompressionContext(&lz4, LZ4F_VERSION) == 0) {
        inflated = run(step_lz4, lz4, stored, limit, out, error);
        LZ4F_freeDecompressionContext(lz4);
    } else if (codec == CODEC_BZ2 && BZ2_bzDecompressInit(&bz2, 0, 0) == BZ_OK) {
        inflated = run(step_bz2, &bz2, stored, limit, out, error);
        BZ2_bzDecompressEnd(&bz2);
    } else {
        inflated = problem_out_of_memory(error);
    }
    return inflated;
}

bool ros_codec_named(span name, ros_codec *codec, problem *error) {
    static const char *const names[] = {"none", "bz2", "lz4", "zstd"};
    for (*codec = CODEC_NONE; *codec < COUNT_OF(names); ++*codec)
        if (name.length == 0 || span_is(name, names[*codec]))
            return true;
    return problem_set(error, PROBLEM_INVALID,
                       "a chunk is compressed as \"%.*s\", which is not bz2, lz4 or zstd",
                       SPAN_SHOWN(name));
}
