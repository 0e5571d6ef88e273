#define ZLIB_CONST
#include "server/formats/byte_source.h"

#include <errno.h>
#include <stdlib.h>
#include <zlib.h>
#include <zstd.h>

#define FILE_BLOCK (64 * KIB)

enum { GZIP_ONLY = 16 + MAX_WBITS };

struct byte_source {
    FILE *file;
    span pending; /* Read from the file, or the rest of the memory. */
    uint64_t position;
    size_t given, limit;
    bool is_gzip, inside_member, cut_off;
    z_stream gzip;
    ZSTD_DCtx *zstd;
    char block[]; /* Only for a file. */
};

static bool refill(byte_source *self, problem *error) {
    if (self->pending.length > 0 || !self->file)
        return true;
    self->pending = (span){self->block, fread(self->block, 1, FILE_BLOCK, self->file)};
    return !ferror(self->file) || problem_set(error, PROBLEM_INTERNAL, "%s", strerror(errno));
}

static void take(byte_source *self, size_t count) {
    self->pending = (span){self->pending.start + count, self->pending.length - count};
    self->position += count;
}

static bool detect_compression(byte_source *self, problem *error) {
    if (self->file && span_starts_with(self->pending, ZSTD_SIGNATURE)) {
        self->zstd = ZSTD_createDCtx();
        return self->zstd || problem_out_of_memory(error);
    }
    if (!span_starts_with(self->pending, "\x1f\x8b"))
        return true;
    self->is_gzip = inflateInit2(&self->gzip, GZIP_ONLY) == Z_OK;
    return self->is_gzip || problem_out_of_memory(error);
}

byte_source *byte_source_open(FILE *file, span memory, size_t limit, problem *error) {
    byte_source *self = malloc(sizeof *self + (file ? FILE_BLOCK : 0));
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    *self = (byte_source){.file = file, .pending = memory, .limit = limit};
    if (refill(self, error) && detect_compression(self, error))
        return self;
    byte_source_close(self);
    return NULL;
}

void byte_source_close(byte_source *self) {
    if (self && self->is_gzip)
        inflateEnd(&self->gzip);
    if (self)
        ZSTD_freeDCtx(self->zstd);
    free(self);
}

static void copy_some(byte_source *self, size_t room, buffer *out) {
    const size_t count = self->pending.length < room ? self->pending.length : room;
    buffer_append(out, self->pending.start, count);
    take(self, count);
    /* The rest need not pass through the block. */
    if (self->file && room > count) {
        const size_t more = fread(out->data + out->size, 1, room - count, self->file);
        out->size += more;
        self->position += more;
    }
}

static bool inflate_zstd(byte_source *self, size_t room, buffer *out, problem *error) {
    ZSTD_inBuffer from = {self->pending.start, self->pending.length, 0};
    ZSTD_outBuffer to = {out->data + out->size, room, 0};
    const size_t status = ZSTD_decompressStream(self->zstd, &to, &from);
    if (ZSTD_isError(status))
        return problem_set(error, PROBLEM_MALFORMED, "the zstd data is damaged: %s",
                           ZSTD_getErrorName(status));
    take(self, from.pos);
    out->size += to.pos;
    self->cut_off = status != 0 && from.pos == 0 && to.pos == 0;
    self->inside_member = status != 0 && !self->cut_off;
    return true;
}

static bool inflate_gzip(byte_source *self, size_t room, buffer *out, problem *error) {
    z_stream *gzip = &self->gzip;
    const size_t offered = self->pending.length < MIB ? self->pending.length : MIB;
    gzip->next_in = (const Bytef *)self->pending.start;
    gzip->avail_in = (uInt)offered;
    gzip->next_out = (Bytef *)out->data + out->size;
    gzip->avail_out = (uInt)room;
    const int status = inflate(gzip, Z_NO_FLUSH);
    take(self, offered - gzip->avail_in);
    out->size += room - gzip->avail_out;
    self->cut_off = status == Z_BUF_ERROR;
    self->inside_member = status == Z_OK;
    if (status == Z_STREAM_END)
        inflateReset(gzip); /* Files joined with cat hold several members. */
    else if (status != Z_OK && !self->cut_off)
        return problem_set(error, PROBLEM_MALFORMED, "the gzip data is damaged: %s",
                           gzip->msg ? gzip->msg : "it cannot be inflated");
    return true;
}

bool byte_source_read(byte_source *self, size_t wanted, buffer *out, problem *error) {
    if (!buffer_reserve(out, wanted))
        return problem_out_of_memory(error);
    const size_t start = out->size, goal = start + wanted;
    while (out->size < goal) {
        if (!refill(self, error))
            return false;
        if (self->pending.length == 0 && !self->inside_member)
            break;
        if (!self->is_gzip && !self->zstd)
            copy_some(self, goal - out->size, out);
        else if (!(self->zstd ? inflate_zstd : inflate_gzip)(self, goal - out->size, out, error))
            return false;
    }
    self->given += out->size - start;
    return self->given <= self->limit ||
           problem_set(error, PROBLEM_TOO_LARGE, "the body is larger than %zu MiB once inflated",
                       self->limit / MIB);
}

bool byte_source_cut_off(const byte_source *self) {
    return self->cut_off;
}

uint64_t byte_source_position(const byte_source *self) {
    return self->position;
}
