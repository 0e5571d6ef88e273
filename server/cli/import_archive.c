#include "server/cli/import_archive.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/clock.h"
#include "server/cli/progress.h"

#define POLL_INTERVAL (CAIRN_SECOND / 10)

static json_t *send_file(client *station, const char *path, problem *error) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    struct stat about = {0};
    void *bytes = file >= 0 && fstat(file, &about) == 0
                      ? mmap(NULL, (size_t)about.st_size, PROT_READ, MAP_PRIVATE, file, 0)
                      : MAP_FAILED;
    json_t *upload = NULL;
    if (bytes == MAP_FAILED) {
        problem_set(error, PROBLEM_INTERNAL, "%s: %s", path, strerror(errno));
    } else {
        const client_request request = {
            .method = "POST", .tail = "/uploads", .body = {bytes, (size_t)about.st_size}};
        upload = client_send(station, &request, error);
        munmap(bytes, (size_t)about.st_size);
    }
    if (file >= 0)
        close(file);
    return upload;
}

/* Follows the upload at `tail` until its status is `wanted`, or it has failed. */
static bool await(client *station, const char *tail, const char *wanted, size_t *records,
                  problem *error) {
    progress_line progress = progress_start("importing");
    bool reached = false, failed = false;
    while (!reached && !failed) {
        clock_sleep(POLL_INTERVAL);
        json_t *upload =
            client_send(station, &(client_request){.method = "GET", .tail = tail}, error);
        const char *status = json_string_value(json_object_get(upload, "status"));
        const char *failure = json_string_value(json_object_get(upload, "failure"));
        const double share = json_number_value(json_object_get(upload, "progress"));
        *records = (size_t)json_integer_value(
            json_object_get(json_object_get(upload, "contents"), "records"));
        reached = status && strcmp(status, wanted) == 0;
        failed = !upload || failure;
        if (failure)
            problem_set(error, PROBLEM_INVALID, "%s", failure);
        progress_show(&progress, (size_t)(share * (double)*records), share);
        json_decref(upload);
    }
    progress_end(&progress);
    return reached;
}

bool import_archive(client *station, const char *path, const char *session, size_t *records,
                    problem *error) {
    json_t *upload = send_file(station, path, error);
    if (!upload)
        return false;
    char tail[64], import_tail[80];
    text_format(tail, sizeof tail, "/uploads/%" JSON_INTEGER_FORMAT,
                json_integer_value(json_object_get(upload, "id")));
    text_format(import_tail, sizeof import_tail, "%s/import", tail);
    json_t *order = json_pack("{s:s}", "session", session);
    const bool imported =
        await(station, tail, "ready", records, error) &&
        client_send_json(station, (client_request){.method = "POST", .tail = import_tail}, order,
                         error) &&
        await(station, tail, "done", records, error);
    problem ignored; /* The station drops it by itself in the end. */
    json_decref(
        client_send(station, &(client_request){.method = "DELETE", .tail = tail}, &ignored));
    json_decref(order);
    json_decref(upload);
    return imported || problem_prefix(error, "%s", path);
}
