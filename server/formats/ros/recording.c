#include "server/formats/ros/recording.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "server/formats/ros/payload.h"

#define COMPRESSED_ENDING ".zstd"

static size_t path_count(const ros_recording *self) {
    return self->paths.size / PATH_MAX;
}

static const char *path_at(const ros_recording *self, size_t index) {
    return self->paths.data + index * PATH_MAX;
}

static bool is_file(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

/* Playing a compressed bag leaves each file beside its inflated twin. */
static bool has_inflated_twin(const char *path) {
    char twin[PATH_MAX];
    const char *ending = strrchr(path, '.');
    return ending && strcmp(ending, COMPRESSED_ENDING) == 0 &&
           span_copy((span){path, (size_t)(ending - path)}, twin, sizeof twin) && is_file(twin);
}

/* Leaves `*container` NULL if it is no bag. After a failure there is nothing to close. */
static bool open_source(const char *path, log_source *source, const ros_container **container,
                        problem *error) {
    *source = (log_source){.file = fopen(path, "rbe"), .path = path, .can_rewind = true};
    *container = NULL;
    if (!source->file)
        return problem_set(error, PROBLEM_NOT_FOUND, "%s", strerror(errno));
    source->in = input_from_file(source->file, error);
    if (!source->in) {
        fclose(source->file);
        source->file = NULL;
        return false;
    }
    *container = ros_container_of(input_window(source->in));
    if (*container && (*container)->source == SOURCE_TEXT)
        *container = NULL;
    return true;
}

static bool add_if_bag(ros_recording *self, const char *folder, const char *name, problem *error) {
    char path[PATH_MAX] = "";
    log_source source;
    const ros_container *container;
    text_format(path, sizeof path, "%s/%s", folder, name);
    if (!is_file(path) || has_inflated_twin(path))
        return true;
    if (!open_source(path, &source, &container, error))
        return problem_prefix(error, "%s", name);
    input_close(source.in);
    fclose(source.file);
    if (!container)
        return true;
    self->format = container->name;
    buffer_append(&self->paths, path, sizeof path);
    return buffer_ok(&self->paths, error);
}

/* In the order of their numbers, so that bag_10 follows bag_9. */
static bool list_folder(ros_recording *self, const char *folder, problem *error) {
    struct dirent **entries;
    const int count = scandir(folder, &entries, NULL, versionsort);
    if (count < 0)
        return problem_set(error, PROBLEM_NOT_FOUND, "%s", strerror(errno));
    bool listed = true;
    for (int i = 0; i < count; i++) {
        listed = listed && add_if_bag(self, folder, entries[i]->d_name, error);
        free(entries[i]);
    }
    free(entries);
    return listed && (path_count(self) > 0 ||
                      problem_set(error, PROBLEM_INVALID, "this folder holds no ROS bag"));
}

bool ros_recording_open(ros_recording *self, const log_source *source, buffer *topics,
                        json_t *warnings, problem *error) {
    self->pass = (ros_pass){.topics = topics, .warnings = warnings, .is_first = true};
    if (!source->in)
        return list_folder(self, source->path, error);
    const bool opened = ros_file_open(&self->file, source, warnings, error);
    self->format = self->file.container->name;
    return opened;
}

/* A folder's files are open one at a time, and a lone file throughout. */
static void end_part(ros_recording *self) {
    ros_file_end(&self->file, &self->pass);
    if (self->part_file) {
        ros_file_close(&self->file);
        fclose(self->part_file);
    }
    self->part_file = NULL;
}

static bool begin_part(ros_recording *self, problem *error) {
    if (path_count(self) > 0) {
        log_source source;
        const ros_container *container;
        if (!open_source(path_at(self, self->part), &source, &container, error))
            return false;
        self->part_file = source.file;
        if (!container) {
            input_close(source.in);
            return problem_set(error, PROBLEM_INVALID, "it is no longer a bag");
        }
        if (!ros_file_open(&self->file, &source, self->pass.warnings, error))
            return false;
    }
    return ros_file_begin(&self->file, &self->pass, error);
}

void ros_recording_close(ros_recording *self) {
    end_part(self);
    ros_file_close(&self->file);
    buffer_release(&self->paths);
}

void ros_recording_rewind(ros_recording *self) {
    end_part(self);
    self->pass = (ros_pass){.topics = self->pass.topics, .warnings = self->pass.warnings};
    self->part = 0;
}

static size_t part_count(const ros_recording *self) {
    return path_count(self) > 0 ? path_count(self) : 1;
}

static read_result next_of_part(ros_recording *self, ros_message *out, problem *error) {
    if (!self->file.state && !begin_part(self, error))
        return error->kind == PROBLEM_MALFORMED ? READ_CUT_OFF : READ_FAILED;
    return ros_file_next(&self->file, &self->pass, out, error);
}

read_result ros_recording_next(ros_recording *self, ros_message *out, problem *error) {
    for (; self->part < part_count(self); self->part++) {
        const read_result result = next_of_part(self, out, error);
        if (result == READ_RECORD)
            return result;
        if (result != READ_END && path_count(self) > 0)
            problem_prefix(error, "%s", strrchr(path_at(self, self->part), '/') + 1);
        if (result == READ_FAILED || (result == READ_CUT_OFF && self->part + 1 == part_count(self)))
            return result;
        if (result == READ_CUT_OFF)
            json_object_set_new(self->pass.warnings, error->detail, json_string(error->detail));
        end_part(self);
    }
    return READ_END;
}

bool ros_recording_decode(ros_recording *self, ros_message *message, buffer *frames,
                          problem *error) {
    const ros_container *container = self->file.container;
    ros_message_clear(message);
    return container->decode ? container->decode(self->file.state, message, error)
                             : ros_payload_decode(message, frames, error);
}

double ros_recording_share(const ros_recording *self) {
    return ((double)self->part + ros_file_share(&self->file, &self->pass)) /
           (double)part_count(self);
}
