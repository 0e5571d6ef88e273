#include "server/formats/ros/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD_SIZE = 32 };

static const ros_container *const containers[] = {&ros_bag, &ros_mcap, &ros_db3, &ros_rostopic_csv,
                                                  &ros_plotjuggler_csv};

const ros_container *ros_container_of(span start) {
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (containers[i]->recognises(start))
            return containers[i];
    return NULL;
}

static uint64_t size_of(FILE *file) {
    struct stat about;
    return fstat(fileno(file), &about) == 0 ? (uint64_t)about.st_size : 0;
}

/* The bytes in whole pages; 0 if the file is not a database as it stands. */
static uint64_t database_size(FILE *file) {
    char head[HEAD_SIZE];
    const span start = {head, sizeof head};
    return pread(fileno(file), head, sizeof head, 0) == HEAD_SIZE && bag_database_recognises(start)
               ? bag_database_whole_size(start, size_of(file))
               : 0;
}

static bool cannot_copy(problem *error) {
    return problem_set(error, PROBLEM_INTERNAL, "cannot keep the log in a temporary file: %s",
                       strerror(errno));
}

static bool copy_all(input *in, FILE *to, problem *error) {
    for (;;) {
        const span window = input_window(in);
        if (fwrite(window.start, 1, window.length, to) != window.length)
            return cannot_copy(error);
        input_consume(in, window.length);
        if (input_ended(in))
            return fflush(to) == 0 || cannot_copy(error);
        if (!input_more(in, error))
            return false;
    }
}

static bool open_database(ros_file *self, const char *path, problem *error) {
    self->database = bag_database_open(path, ROS_CHUNK_LIMIT, error);
    return self->database || (error->kind == PROBLEM_MALFORMED &&
                              problem_prefix(error, "the log is cut off or damaged"));
}

static bool open_copy(ros_file *self, input *in, problem *error) {
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    text_format(path, sizeof path, "%s/cairn-XXXXXX", folder && *folder ? folder : P_tmpdir);
    const int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor < 0)
        return cannot_copy(error);
    /* Only SQLite needs the name. The sooner it goes, the less an interruption can leave behind. */
    const bool is_database = self->container->source == SOURCE_DATABASE;
    if (!is_database)
        unlink(path);
    self->file = fdopen(descriptor, "w+b");
    self->owns_file = self->file != NULL;
    bool opened = self->file ? copy_all(in, self->file, error) : cannot_copy(error);
    if (opened && is_database)
        opened =
            (ftruncate(descriptor, (off_t)database_size(self->file)) == 0 || cannot_copy(error)) &&
            open_database(self, path, error);
    if (is_database)
        unlink(path);
    if (!self->file)
        close(descriptor);
    self->cut_off = input_cut_off(in);
    return opened;
}

/* Reading the journal would mean writing beside the bag. */
static void warn_of_journal(const char *path, json_t *warnings) {
    char journal[PATH_MAX];
    struct stat about;
    text_format(journal, sizeof journal, "%s-wal", path);
    if (stat(journal, &about) == 0 && about.st_size > 0)
        json_object_set_new(
            warnings, "journal",
            json_string("the last messages may be in the -wal file, which is not "
                        "read; `sqlite3 FILE 'PRAGMA wal_checkpoint'` moves them into the bag"));
}

bool ros_file_open(ros_file *self, const log_source *source, json_t *warnings, problem *error) {
    *self =
        (ros_file){.container = ros_container_of(input_window(source->in)), .file = source->file};
    const bool is_database = self->container->source == SOURCE_DATABASE;
    const bool in_place =
        source->can_rewind &&
        (!is_database || (source->path && database_size(self->file) == size_of(self->file)));
    const bool opened = in_place ? !is_database || open_database(self, source->path, error)
                                 : open_copy(self, source->in, error);
    input_close(source->in);
    if (is_database && source->path)
        warn_of_journal(source->path, warnings);
    self->size = opened ? (double)size_of(self->file) : NAN;
    return opened;
}

void ros_file_close(ros_file *self) {
    bag_database_close(self->database);
    if (self->owns_file)
        fclose(self->file);
    *self = (ros_file){0};
}

bool ros_file_begin(ros_file *self, ros_pass *pass, problem *error) {
    self->state = calloc(1, self->container->state_size);
    if (!self->state)
        return problem_out_of_memory(error);
    if (fseek(self->file, 0, SEEK_SET) != 0)
        return problem_set(error, PROBLEM_INTERNAL, "%s", strerror(errno));
    if (self->container->source == SOURCE_BYTES)
        pass->file.source = byte_source_open(self->file, span_of(""), SIZE_MAX, error);
    if (self->container->source == SOURCE_TEXT)
        pass->text = input_from_file(self->file, error);
    pass->database = self->database;
    return pass->file.source || pass->text || pass->database;
}

void ros_file_end(ros_file *self, ros_pass *pass) {
    if (self->state && self->container->release)
        self->container->release(self->state);
    free(self->state);
    self->state = NULL;
    ros_stream_release(&pass->file);
    ros_stream_release(&pass->chunk);
    buffer_release(&pass->channels);
    input_close(pass->text);
    pass->text = NULL;
    pass->database = NULL;
    pass->is_whole = false;
}

read_result ros_file_next(ros_file *self, ros_pass *pass, ros_message *out, problem *error) {
    const read_result result = self->container->next(self->state, pass, out, error);
    if (result != READ_END || !self->cut_off)
        return result;
    problem_set(error, PROBLEM_MALFORMED, "the data is cut off before its end");
    return READ_CUT_OFF;
}

double ros_file_share(const ros_file *self, const ros_pass *pass) {
    if (pass->database)
        return bag_database_share(pass->database);
    if (pass->text)
        return (double)input_position(pass->text) / self->size;
    return pass->file.source ? (double)byte_source_position(pass->file.source) / self->size : 0;
}
