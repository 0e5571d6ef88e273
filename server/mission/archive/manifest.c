/* Reading and checking what an archive says that it holds. */
#include "server/base/json.h"
#include "server/formats/zip.h"
#include "server/mission/archive/archive.h"
#include "server/mission/description.h"

#define MANIFEST_LIMIT (64 * MIB)

static bool check_rover(const json_t *listed, problem *error) {
    const char *name = json_string_value(json_object_get(listed, "name"));
    const json_t *description = json_object_get(listed, "description");
    rover_description read;
    if (!name || !text_is_name(span_of(name)) || !json_is_object(description))
        return problem_in_member(error, "rovers", "", "must each have a name and a description");
    return rover_description_read(description, &read, error) ||
           problem_prefix(error, "rover \"%s\"", name);
}

static bool check_name_is_new(const json_t *rovers, size_t index, problem *error) {
    const json_t *name = json_object_get(json_array_get(rovers, index), "name");
    for (size_t i = 0; i < index; i++)
        if (json_equal(name, json_object_get(json_array_get(rovers, i), "name")))
            return problem_in_member(error, "rovers", "", "names \"%s\" twice",
                                     json_string_value(name));
    return true;
}

static bool check(const json_t *manifest, problem *error) {
    const char *format = json_string_value(json_object_get(manifest, "format"));
    const json_t *rovers = json_object_get(manifest, "rovers");
    const json_t *description = json_object_get(manifest, "description");
    session_description read;
    if (!format || strcmp(format, ARCHIVE_FORMAT) != 0 || !json_is_array(rovers) ||
        !json_is_object(description))
        return problem_set(error, PROBLEM_INVALID, "it is not that of a Cairn session");
    if (json_integer_value(json_object_get(manifest, "version")) > ARCHIVE_VERSION)
        return problem_set(error, PROBLEM_INVALID,
                           "a newer Cairn wrote it; upgrade this station to import it");
    if (json_array_size(rovers) > ROVER_LIMIT)
        return problem_in_member(error, "rovers", "", "must be at most %d", ROVER_LIMIT);
    for (size_t i = 0; i < json_array_size(rovers); i++)
        if (!check_rover(json_array_get(rovers, i), error) || !check_name_is_new(rovers, i, error))
            return false;
    return session_description_read(description, &read, error);
}

json_t *archive_manifest(const char *path, problem *error) {
    buffer text = {0};
    if (!zip_read_entry(path, ARCHIVE_MANIFEST, MANIFEST_LIMIT, &text, error)) {
        buffer_release(&text);
        if (error->kind == PROBLEM_INVALID)
            problem_prefix(error,
                           "this is no session's archive; a zipped log must be unpacked first");
        return NULL;
    }
    json_t *manifest = json_read_object(buffer_span(&text), error);
    buffer_release(&text);
    if (manifest && check(manifest, error))
        return manifest;
    json_decref(manifest);
    problem_prefix(error, ARCHIVE_MANIFEST);
    return NULL;
}

json_t *archive_networks(const json_t *manifest) {
    const json_t *rovers = json_object_get(manifest, "rovers");
    json_t *names = json_object();
    for (size_t i = 0; i < json_array_size(rovers); i++) {
        const json_t *description = json_object_get(json_array_get(rovers, i), "description");
        const char *name =
            json_string_value(json_object_get(json_object_get(description, "network"), "name"));
        if (name && text_is_name(span_of(name)))
            json_object_set_new(names, name, json_true());
    }
    return names;
}

int64_t archive_records(const json_t *manifest) {
    const json_t *rovers = json_object_get(manifest, "rovers");
    double records = 0;
    for (size_t i = 0; i < json_array_size(rovers); i++)
        records += json_number_value(json_object_get(json_array_get(rovers, i), "records"));
    return (int64_t)cairn_clamp(records, 0, 1e15);
}

json_t *archive_summary(const json_t *manifest) {
    const json_t *rovers = json_object_get(manifest, "rovers");
    json_t *names = json_array();
    for (size_t i = 0; i < json_array_size(rovers); i++)
        json_array_append(names, json_object_get(json_array_get(rovers, i), "name"));
    return json_pack(
        "{s:s, s:s?, s:s?, s:o, s:I}", "format", "Cairn session", "session",
        json_string_value(json_object_get(manifest, "name")), "title",
        json_string_value(json_object_get(json_object_get(manifest, "description"), "title")),
        "rovers", names, "records", (json_int_t)archive_records(manifest));
}
