/* A session's archive, imported into a running mission. A checksum would turn away nearly every
 * change to a ZIP file, so the input is its entries, each a line with its name and then its bytes.
 */
#include "server/formats/zip.h"
#include "server/mission/archive/archive.h"
#include "tests/fuzz/fuzz.h"

static mission *station(void) {
    static mission *running;
    problem error = {0};
    if (!running) {
        store *storage = store_open(fuzz_path("data"), &error);
        running = storage ? mission_open(storage, USUAL_SLEEP_AFTER, &error) : NULL;
    }
    REQUIRE(running, error.detail);
    return running;
}

static void zip_entries(span entries, buffer *out) {
    zip_writer *zip = zip_writer_create();
    while (entries.length > 0 && !out->failed) {
        char name[ARCHIVE_ENTRY_SIZE];
        span entry = fuzz_take_part(&entries);
        span_copy(span_split(&entry, '\n'), name, sizeof name);
        zip_begin_entry(zip, *name ? name : "unnamed", out);
        zip_write(zip, entry, out);
    }
    zip_finish(zip, out);
    zip_writer_destroy(zip);
}

/* What came in must be able to go out again. */
static void check_packs(const char *session_name) {
    problem error = {0};
    buffer out = {0};
    packer *packing = packer_open(station(), session_name, &error);
    for (bool more = true; more;)
        REQUIRE(packing && packer_next(packing, &out, &more, &error), error.detail);
    packer_close(packing);
    buffer_release(&out);
}

/* Networks outlast the session that brought them, and would make one input depend on another. */
static void remove_networks(const char *path) {
    problem ignored;
    json_t *manifest = archive_manifest(path, &ignored);
    json_t *names = archive_networks(manifest), *unused;
    const char *name;
    json_object_foreach(names, name, unused) {
        mission_remove_network(station(), name, &ignored);
    }
    json_decref(names);
    json_decref(manifest);
}

void fuzz_archive(span given) {
    mission *running = station();
    const address session = {.session = "imported"};
    buffer zipped = {0};
    zip_entries(given, &zipped);
    const char *path = fuzz_file(buffer_span(&zipped));
    buffer_release(&zipped);

    problem error = {0};
    import_tally tally = {0};
    if (fuzz_outcome(mission_import_archive(running, session.session, path, NULL, &tally, &error),
                     &error)) {
        fuzz_check_reply(mission_show(running, session, &error));
        fuzz_check_reply(mission_list(running, session.session, &error));
        check_packs(session.session);
        REQUIRE(mission_remove(running, session, &error), error.detail);
    }
    json_decref(tally.warnings);
    remove_networks(path);
}
