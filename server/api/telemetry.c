/* Records in, and records and series out. */
#include <stdlib.h>

#include "server/api/handlers.h"
#include "server/formats/log_reader.h"
#include "server/mission/commands/commands.h"
#include "server/mission/playback.h"

enum { POINTS_LIMIT = 1000000 };

static bool read_records(log_reader *reader, batch *records, problem *error) {
    const record *next;
    read_result result;
    while ((result = log_reader_next(reader, &next, error)) == READ_RECORD)
        if (!batch_add(records, next, error))
            return problem_at_line(error, log_reader_line(reader));
    return result == READ_END;
}

static bool read_batch(span body, batch *records, problem *error) {
    if (body.length == 0)
        return problem_set(error, PROBLEM_MALFORMED,
                           "the body is empty; send NDJSON, JSON or CSV records");
    log_reader *reader = log_reader_open(input_from_memory(body, UPLINK_LIMIT, error), error);
    const bool read = reader && read_records(reader, records, error);
    log_reader_close(reader);
    return read;
}

bool telemetry_post(call *self, problem *error) {
    batch records = batch_empty();
    size_t accepted = 0;
    const bool stored = read_batch(self->request->body, &records, error) &&
                        mission_uplink(self->api->mission, self->who, &records, &accepted, error);
    const size_t duplicates = records.count - accepted;
    batch_release(&records);
    bool settled;
    if (!stored || !call_settle(self, &settled, error))
        return false;
    json_t *state = settled ? mission_state(self->api->mission, self->who, error) : NULL;
    if (settled && !state)
        return false;
    json_t *commands = mission_deliver_commands(self->api->mission, self->who, self->caller.name);
    if (state)
        json_object_set_new(state, "commands", commands ? json_incref(commands) : json_array());
    return call_respond(self,
                        json_pack("{s:I, s:I, s:o*, s:o*}", "accepted", (json_int_t)accepted,
                                  "duplicates", (json_int_t)duplicates, "state", state, "commands",
                                  commands),
                        error);
}

typedef struct {
    const call *asked;
    playback *playing;
} download;

static bool read_request(const call *self, playback_request *request, problem *error) {
    table_format format;
    if (!call_table_format(self, &format, error))
        return false;
    *request = (playback_request){
        call_parameter(self, "series"), format, CAIRN_DAWN, CAIRN_NEVER, 0, self->at};
    return call_query_range(self, &request->from, &request->to, error) &&
           call_query_count(self, "points", 2, POINTS_LIMIT, &request->points, error);
}

/* With the first part, and so at a low priority: a series may need a solve. */
static bool open_download(download *self, problem *error) {
    const call *asked = self->asked;
    playback_request request = {0};
    if (!read_request(asked, &request, error))
        return false;
    self->playing = playback_open(asked->api->mission, asked->who, &request, error);
    if (!self->playing)
        return false;
    http_add_header(asked->response, "Content-Type", "%s", table_media_type(request.format));
    http_add_header(asked->response, "Content-Disposition", "attachment; filename=\"%s-%s-%s.%s\"",
                    asked->who.session, asked->who.rover,
                    request.series ? request.series : "telemetry", call_parameter(asked, "format"));
    return true;
}

static bool next_part(void *state, buffer *out, bool *more, problem *error) {
    download *self = state;
    return (self->playing || open_download(self, error)) &&
           playback_next(self->playing, out, more, error);
}

static void close_download(void *state) {
    download *self = state;
    playback_close(self->playing);
    free(self);
}

bool telemetry_get(call *self, problem *error) {
    download *sent = calloc(1, sizeof *sent);
    if (!sent)
        return problem_out_of_memory(error);
    sent->asked = self;
    self->response->stream = (http_stream){next_part, close_download, sent};
    return true;
}
