#include "server/formats/log_inspection.h"

#include "server/base/json.h"
#include "server/record/channel.h"

typedef struct {
    const log_watcher *watcher;
    bool stopped; /* By the watcher, which is no fault of the log's. */
    size_t records;
    cairn_time first_t, last_t;
    json_t *members;
} inspection;

static bool relay(void *context, size_t records, double share, problem *error) {
    inspection *self = context;
    self->stopped =
        self->watcher && !self->watcher->tell(self->watcher->context, records, share, error);
    return !self->stopped;
}

/* The limit is a rover's, and keeps a log of ever new names from filling the memory. */
static void count_member(json_t *members, const char *path) {
    json_t *count = json_object_get(members, path);
    if (count)
        json_integer_set(count, json_integer_value(count) + 1);
    else if (json_object_size(members) < CHANNEL_LIMIT + MEMBER_COUNT)
        json_object_set_new(members, path, json_integer(1));
}

static void count_record(inspection *self, const record *next) {
    self->records++;
    self->first_t = cairn_time_earlier(self->first_t, next->t);
    self->last_t = cairn_time_later(self->last_t, next->t);
    for (record_member member = 0; member < MEMBER_COUNT; member++)
        if (member_is_group(member) && record_has(next, member))
            count_member(self->members, record_members[member].name);
    for (size_t i = 0; i < record_entry_count(next); i++) {
        const record_entry *entry = record_entry_at(next, i);
        char path[2 * NAME_SIZE];
        text_format(path, sizeof path, "%s.%s", record_members[entry->member].name, entry->name);
        count_member(self->members, path);
    }
}

static read_result read_all(inspection *self, log_reader *reader, problem *error) {
    const log_watcher watcher = {relay, self};
    if (!log_reader_survey(reader, &watcher, error))
        return READ_FAILED;
    const record *next;
    read_result result;
    while ((result = log_reader_next(reader, &next, error)) == READ_RECORD) {
        count_record(self, next);
        if (!log_watcher_tell(&watcher, self->records, reader, error))
            return READ_FAILED;
    }
    /* Cut off before its first record, it is more likely broken than short. */
    return result == READ_CUT_OFF && self->records == 0 ? READ_FAILED : result;
}

static json_t *warnings_json(const log_notes *notes, const problem *cut, size_t records) {
    json_t *sentences = json_array(), *sentence;
    const char *key;
    json_object_foreach(notes->warnings, key, sentence) {
        json_array_append(sentences, sentence);
    }
    if (cut)
        json_array_append_new(sentences, json_sprintf("%s; the %zu records before it are kept",
                                                      cut->detail, records));
    return sentences;
}

json_t *log_inspect_reader(log_reader *reader, const log_watcher *watcher, problem *error) {
    inspection self = {
        .watcher = watcher, .first_t = CAIRN_NEVER, .last_t = CAIRN_DAWN, .members = json_object()};
    const read_result result = read_all(&self, reader, error);
    if (self.stopped) {
        json_decref(self.members);
        return NULL;
    }
    const log_notes *notes = log_reader_notes(reader);
    json_t *contents = json_pack(
        "{s:s, s:I, s:o, s:o, s:o, s:O, s:o, s:o, s:s?}", "format", log_reader_format(reader),
        "records", (json_int_t)self.records, "first_t", json_time(self.first_t), "last_t",
        json_time(self.last_t), "members", self.members, "sensors", notes->sensors, "topics",
        log_reader_topics(reader), "warnings",
        warnings_json(notes, result == READ_CUT_OFF ? error : NULL, self.records), "problem",
        result == READ_FAILED ? error->detail : NULL);
    if (!contents)
        problem_out_of_memory(error);
    return contents;
}

json_t *log_inspect(const char *path, const log_options *options, const log_watcher *watcher,
                    problem *error) {
    log_reader *reader = log_reader_open_path(path, options, error);
    json_t *contents = reader ? log_inspect_reader(reader, watcher, error) : NULL;
    log_reader_close(reader);
    return contents;
}
