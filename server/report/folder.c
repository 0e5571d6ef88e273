#include "server/report/folder.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "server/base/folder.h"

#define LIST_NAME ".cairn-analysis"

typedef struct {
    char text[PATH_MAX + RESULT_NAME_SIZE];
} full_path;

static full_path path_of(const results_folder *self, const char *name) {
    full_path path;
    text_format(path.text, sizeof path.text, "%s/%s", self->path, name);
    return path;
}

static bool cannot_write(const char *path, problem *error) {
    return problem_set(error, PROBLEM_INTERNAL, "cannot write %s: %s", path, strerror(errno));
}

bool results_folder_check(const results_folder *self, problem *error) {
    DIR *entries = opendir(self->path);
    if (!entries)
        return (errno == ENOENT && *self->path) || cannot_write(self->path, error);
    bool empty = true, listed = false;
    for (const struct dirent *next; (next = readdir(entries));) {
        empty &= next->d_name[0] == '.';
        listed |= strcmp(next->d_name, LIST_NAME) == 0;
    }
    closedir(entries);
    return empty || listed ||
           problem_set(error, PROBLEM_CONFLICT,
                       "%s holds other files; give a new folder, an empty one, or that of an "
                       "earlier analysis",
                       self->path);
}

static void remove_listed(const results_folder *self, const char *list_path) {
    FILE *list = fopen(list_path, "re");
    if (!list)
        return;
    for (char name[RESULT_NAME_SIZE + 1]; fgets(name, sizeof name, list);) {
        name[strcspn(name, "\r\n")] = 0;
        if (!strchr(name, '/'))
            unlink(path_of(self, name).text);
    }
    fclose(list);
    unlink(list_path);
}

bool results_folder_open(results_folder *self, problem *error) {
    if (!results_folder_check(self, error))
        return false;
    folder_create(self->path, 0777); /* A failure shows when it is written to. */
    const full_path list = path_of(self, LIST_NAME);
    remove_listed(self, list.text);
    self->list = fopen(list.text, "wxe");
    return self->list || cannot_write(self->path, error);
}

void results_folder_close(results_folder *self) {
    if (self->list)
        fclose(self->list);
    buffer_release(&self->written);
}

result_file result_file_start(results_folder *in, const char *stem, const char *extension) {
    result_file self = {.folder = in};
    text_format(self.is.name, sizeof self.is.name, "%s.%s", stem, extension);
    return self;
}

/* Listed at once, so that an analysis that is interrupted can still be replaced. */
static bool create(result_file *self) {
    self->stream = fopen(path_of(self->folder, self->is.name).text, "wbxe");
    return self->stream && fprintf(self->folder->list, "%s\n", self->is.name) > 0 &&
           fflush(self->folder->list) == 0;
}

bool result_file_flush(result_file *self, problem *error) {
    if (!buffer_ok(&self->pending, error))
        return false;
    const span part = buffer_span(&self->pending);
    self->pending.size = 0;
    return ((self->stream || create(self)) &&
            fwrite(part.start, 1, part.length, self->stream) == part.length) ||
           cannot_write(path_of(self->folder, self->is.name).text, error);
}

bool result_file_finish(result_file *self, bool wanted, problem *error) {
    bool whole = !wanted || result_file_flush(self, error);
    if (self->stream && fclose(self->stream) != 0 && wanted && whole)
        whole = cannot_write(path_of(self->folder, self->is.name).text, error);
    if (wanted && whole)
        buffer_append(&self->folder->written, &self->is, sizeof self->is);
    buffer_release(&self->pending);
    return whole && buffer_ok(&self->folder->written, error);
}
