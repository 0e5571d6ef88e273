/* Telemetry in every format, as the uplink and an import read it. */
#include "server/base/json.h"
#include "server/formats/log_reader.h"
#include "server/formats/ros/payload.h"
#include "server/mission/description.h"
#include "server/store/bag_database.h"
#include "tests/fuzz/fuzz.h"

/* Checking a record costs more than reading it. */
enum { RECORDS_CHECKED = 8 };

/* An import that a log's own sensors would fail is one that the user cannot mend. */
static void check_sensors(json_t *sensors) {
    static rover_description read;
    json_t *description = NULL;
    problem error = {0};
    log_describe_rover(&description, sensors);
    REQUIRE(rover_description_read(description, &read, &error), error.detail);
    fuzz_check_reply(description);
}

static void read_all(log_reader *reader, problem *error) {
    if (!fuzz_outcome(reader, error))
        return;
    const record *next;
    read_result result;
    for (size_t count = 0; (result = log_reader_next(reader, &next, error)) == READ_RECORD; count++)
        if (count < RECORDS_CHECKED)
            fuzz_check_record(next);
    fuzz_outcome(result == READ_END, error);
    const log_notes *notes = log_reader_notes(reader);
    if (result != READ_FAILED && json_object_size(notes->sensors) > 0)
        check_sensors(notes->sensors);
    fuzz_check_reply(json_incref(notes->warnings));
    fuzz_check_reply(log_reader_topics(reader));
    log_reader_close(reader);
}

void fuzz_uplink(span given) {
    problem error = {0};
    read_all(log_reader_open(input_from_memory(given, MIB, &error), &error), &error);
}

static const json_t *strings_in(const json_t *order, const char *name) {
    json_t *strings = json_object_get(order, name), *value;
    const char *key;
    json_object_foreach(strings, key, value) {
        if (!json_is_string(value))
            return NULL;
    }
    return json_is_object(strings) ? strings : NULL;
}

/* A file, and then perhaps {"topics", "columns"}. */
void fuzz_log(span given) {
    const char *path = fuzz_file(fuzz_take_part(&given));
    problem error = {0}, ignored;
    json_t *order = json_read_object(given, &ignored);
    const log_options options = {strings_in(order, "topics"), strings_in(order, "columns")};
    read_all(log_reader_open_path(path, &options, &error), &error);
    json_decref(order);
}

/* Most of a database is SQLite's to parse, so a message is also given alone, as each kind. */
void fuzz_db3(span given) {
    if (bag_database_recognises(given)) {
        fuzz_log(given);
        return;
    }
    ros_topic topic = {.encoding = ENCODING_CDR};
    ros_message message = {.topic = &topic};
    buffer frames = {0};
    for (topic.kind = ROS_OTHER + 1; topic.kind < ROS_KIND_COUNT; topic.kind++) {
        problem error = {0};
        ros_message_clear(&message);
        message.payload = given;
        fuzz_outcome(ros_payload_decode(&message, &frames, &error), &error);
    }
    ros_message_release(&message);
    buffer_release(&frames);
}
