/* A rover's track, in each format. */
#include <stdlib.h>

#include "server/api/handlers.h"
#include "server/formats/track_writer.h"
#include "server/mission/maps.h"
#include "server/mission/playback.h"

typedef struct {
    const call *asked;
    playback_request request;
    track_writer writer;
    playback *playing;
} download;

static void take_row(void *context, buffer *out, cairn_time t, const table_cell *cells) {
    track_write_row(context, out, t, cells);
}

/* With the first part, and so at a low priority: a trajectory may need a solve. */
static bool open_download(download *self, buffer *out, problem *error) {
    const call *asked = self->asked;
    track_writer *writer = &self->writer;
    self->playing = playback_open_rows(asked->api->mission, asked->who, &self->request,
                                       (row_sink){take_row, writer}, error);
    if (!self->playing ||
        !mission_frame(asked->api->mission, asked->who.session, &writer->frame, error))
        return false;
    writer->columns = playback_columns(self->playing);
    track_write_start(writer, out);
    http_add_header(asked->response, "Content-Type", "%s", track_media_types[writer->format]);
    http_add_header(asked->response, "Content-Disposition", "attachment; filename=\"%s-%s-%s.%s\"",
                    asked->who.session, writer->rover, writer->series,
                    track_extensions[writer->format]);
    return true;
}

static bool next_part(void *state, buffer *out, bool *more, problem *error) {
    download *self = state;
    if ((!self->playing && !open_download(self, out, error)) ||
        !playback_next(self->playing, out, more, error))
        return false;
    if (!*more)
        track_write_end(&self->writer, out);
    return buffer_ok(out, error);
}

static void close_download(void *state) {
    download *self = state;
    playback_close(self->playing);
    free(self);
}

bool tracks_get(call *self, problem *error) {
    const char *series = call_parameter(self, "series"),
               *extension = call_parameter(self, "format");
    const int format = text_choice(track_extensions, extension);
    if (text_choice(track_series, series) < 0)
        return problem_set(error, PROBLEM_NOT_FOUND,
                           "there is no track \"%s\"; use pose, odometry or trajectory", series);
    if (format < 0)
        return problem_set(error, PROBLEM_NOT_FOUND,
                           "there is no track format \"%s\"; use csv, tum or geojson", extension);
    playback_request request = {
        .series = series, .from = CAIRN_DAWN, .to = CAIRN_NEVER, .at = self->at};
    if (!call_query_range(self, &request.from, &request.to, error))
        return false;
    download *sent = malloc(sizeof *sent);
    if (!sent)
        return problem_out_of_memory(error);
    *sent = (download){
        .asked = self,
        .request = request,
        .writer = {.format = (track_format)format, .rover = self->who.rover, .series = series}};
    self->response->stream = (http_stream){next_part, close_download, sent};
    return true;
}
