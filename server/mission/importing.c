#include "server/mission/importing.h"

#include "server/base/clock.h"

#define BACKLOG_PAUSE (CAIRN_SECOND / 5)

typedef struct {
    mission *mission;
    address who;
    const log_watcher *watcher;
    import_tally *tally;
    bool storing;
    size_t records;
    double share;
} importing;

static bool report(void *context, size_t records, double share, problem *error) {
    importing *self = context;
    self->share = share;
    return !self->watcher ||
           self->watcher->tell(self->watcher->context, records, (self->storing + share) / 2, error);
}

static bool flush(importing *self, batch *records, problem *error) {
    size_t accepted = 0;
    while (self->storing && records->count > 0 &&
           !mission_uplink(self->mission, self->who, records, &accepted, error)) {
        if (error->kind != PROBLEM_TOO_MANY || !report(self, self->records, self->share, error))
            return false;
        clock_sleep(BACKLOG_PAUSE);
    }
    self->tally->accepted += accepted;
    self->tally->duplicates += self->storing ? records->count - accepted : 0;
    batch_release(records);
    *records = batch_empty();
    return true;
}

/* A log that is cut off before its first record is more likely broken than short. */
static bool run_pass(importing *self, log_reader *reader, problem *error) {
    const log_watcher watcher = {report, self};
    batch records = batch_empty();
    const record *next;
    read_result result = READ_FAILED;
    self->records = 0;
    bool going = log_reader_survey(reader, &watcher, error);
    while (going && (result = log_reader_next(reader, &next, error)) == READ_RECORD)
        going = batch_add(&records, next, error) &&
                log_watcher_tell(&watcher, ++self->records, reader, error) &&
                (records.packed.size < IMPORT_BATCH_SIZE || flush(self, &records, error));
    going = going && (result == READ_END || (result == READ_CUT_OFF && self->records > 0));
    if (going && result == READ_CUT_OFF && !self->storing)
        json_array_append_new(
            self->tally->warnings,
            json_sprintf("%s; the %zu records before it are kept", error->detail, self->records));
    going = going && flush(self, &records, error);
    batch_release(&records);
    return going;
}

static bool describe(const importing *self, const log_notes *notes, problem *error) {
    const char *key;
    json_t *warning;
    json_object_foreach(notes->warnings, key, warning) {
        json_array_append(self->tally->warnings, warning);
    }
    json_t *shown = mission_show(self->mission, self->who, error);
    if (!shown && error->kind != PROBLEM_NOT_FOUND)
        return false;
    json_t *description = json_deep_copy(shown);
    json_decref(shown);
    bool created;
    const bool described = !log_describe_rover(&description, notes->sensors) ||
                           mission_describe(self->mission, self->who, description, &created, error);
    json_decref(description);
    return described;
}

bool mission_import_log(mission *self, address who, const char *path, const log_options *options,
                        const log_watcher *watcher, import_tally *tally, problem *error) {
    importing work = {.mission = self, .who = who, .watcher = watcher, .tally = tally};
    tally->warnings = json_array();
    log_reader *reader = log_reader_open_path(path, options, error);
    const bool checked =
        reader && run_pass(&work, reader, error) &&
        (work.records > 0 || problem_set(error, PROBLEM_INVALID, "there is nothing to import")) &&
        describe(&work, log_reader_notes(reader), error);
    log_reader_close(reader);
    work.storing = true;
    reader = checked ? log_reader_open_path(path, options, error) : NULL;
    const bool stored = reader && run_pass(&work, reader, error);
    log_reader_close(reader);
    return stored;
}
