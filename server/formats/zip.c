#include "server/formats/zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

#define BLOCK_SIZE (64 * KIB)

struct zip_writer {
    struct archive *archive;
    buffer *out; /* Only during a call. */
};

static la_ssize_t take_bytes(struct archive *archive, void *context, const void *bytes,
                             size_t count) {
    (void)archive;
    zip_writer *self = context;
    if (self->out)
        buffer_append(self->out, bytes, count);
    return (la_ssize_t)count;
}

zip_writer *zip_writer_create(void) {
    zip_writer *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->archive = archive_write_new();
    if (self->archive && archive_write_set_format_zip(self->archive) == ARCHIVE_OK &&
        archive_write_set_options(self->archive, "compression-level=3") == ARCHIVE_OK &&
        archive_write_set_bytes_per_block(self->archive, 0) == ARCHIVE_OK &&
        archive_write_open(self->archive, self, NULL, take_bytes, NULL) == ARCHIVE_OK)
        return self;
    zip_writer_destroy(self);
    return NULL;
}

void zip_writer_destroy(zip_writer *self) {
    if (!self)
        return;
    self->out = NULL;
    archive_write_free(self->archive);
    free(self);
}

void zip_begin_entry(zip_writer *self, const char *name, buffer *out) {
    struct archive_entry *entry = archive_entry_new();
    self->out = out;
    if (entry) {
        archive_entry_set_pathname(entry, name);
        archive_entry_set_mode(entry, AE_IFREG | 0644);
        archive_entry_set_mtime(entry, time(NULL), 0);
    }
    out->failed |= !entry || archive_write_header(self->archive, entry) != ARCHIVE_OK;
    archive_entry_free(entry);
}

void zip_write(zip_writer *self, span bytes, buffer *out) {
    self->out = out;
    out->failed |=
        bytes.length > 0 && archive_write_data(self->archive, bytes.start, bytes.length) < 0;
}

void zip_finish(zip_writer *self, buffer *out) {
    self->out = out;
    out->failed |= archive_write_close(self->archive) != ARCHIVE_OK;
}

bool zip_is_file(const char *path) {
    char start[4];
    struct stat about;
    /* Even opening a pipe would disturb whoever reads it next. */
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rbe") : NULL;
    const bool found = file && fread(start, 1, sizeof start, file) == sizeof start &&
                       memcmp(start, "PK\3\4", sizeof start) == 0;
    if (file)
        fclose(file);
    return found;
}

static ssize_t read_entry(void *archive, char *bytes, size_t room) {
    const la_ssize_t count = archive_read_data(archive, bytes, room);
    if (count < 0)
        errno = EBADMSG;
    return count < 0 ? -1 : count;
}

static int close_entry(void *archive) {
    return archive_read_free(archive) == ARCHIVE_OK ? 0 : EOF;
}

static bool find_entry(struct archive *archive, const char *path, const char *name,
                       problem *error) {
    /* By the directory at its end, so that a file that is cut off is refused at once. */
    archive_read_support_format_zip_seekable(archive);
    int status = archive_read_open_filename(archive, path, BLOCK_SIZE);
    struct archive_entry *entry;
    while (status >= ARCHIVE_WARN && status != ARCHIVE_EOF) {
        status = archive_read_next_header(archive, &entry);
        const char *found = status == ARCHIVE_OK ? archive_entry_pathname(entry) : NULL;
        if (found && strcmp(found, name) == 0)
            return true;
    }
    if (status == ARCHIVE_EOF)
        return problem_set(error, PROBLEM_INVALID, "the ZIP file has no %s", name);
    return problem_set(error, PROBLEM_MALFORMED, "the ZIP file is damaged or cut off");
}

FILE *zip_open_entry(const char *path, const char *name, problem *error) {
    struct archive *archive = archive_read_new();
    const bool found =
        archive ? find_entry(archive, path, name, error) : problem_out_of_memory(error);
    FILE *file =
        found ? fopencookie(archive, "r",
                            (cookie_io_functions_t){.read = read_entry, .close = close_entry})
              : NULL;
    if (found && !file)
        problem_out_of_memory(error);
    if (!file)
        archive_read_free(archive);
    return file;
}

bool zip_read_entry(const char *path, const char *name, size_t limit, buffer *out, problem *error) {
    FILE *file = zip_open_entry(path, name, error);
    if (!file)
        return false;
    const size_t start = out->size;
    while (!feof(file) && !ferror(file) && out->size - start <= limit &&
           buffer_reserve(out, BLOCK_SIZE))
        out->size += fread(out->data + out->size, 1, BLOCK_SIZE, file);
    const bool damaged = ferror(file);
    fclose(file);
    if (damaged)
        return problem_set(error, PROBLEM_MALFORMED, "%s is damaged", name);
    if (out->size - start > limit)
        return problem_set(error, PROBLEM_TOO_LARGE, "%s inflates past its limit of %zu KiB", name,
                           limit / KIB);
    return buffer_ok(out, error);
}
