/* An analysis's series and tracks. Each is played once, for all its files and its sketch. */
#include "server/formats/track_writer.h"
#include "server/mission/estimator.h"
#include "server/mission/playback.h"
#include "server/report/findings.h"

typedef struct {
    /* A series that is no track has only the first, as a track's CSV is its series'. */
    result_file files[TRACK_FORMAT_COUNT];
    track_writer writers[TRACK_FORMAT_COUNT];
    int file_count;
    size_t rows;
    track_sketch *track; /* These two may be NULL. */
    mobility_sketch *mobility;
} series_files;

static void take_row(void *context, buffer *out, cairn_time t, const table_cell *cells) {
    series_files *self = context;
    (void)out;
    self->rows++;
    for (int i = 0; i < self->file_count; i++)
        track_write_row(&self->writers[i], &self->files[i].pending, t, cells);
    if (self->track)
        track_sketch_add(self->track, t, (cairn_point){cells[0].number, cells[1].number});
    if (self->mobility)
        mobility_sketch_add(self->mobility, t, cells);
}

static series_files start_files(findings *found, const series_info *series) {
    const int track = text_choice(track_series, series->name);
    series_files self = {.file_count = track < 0 ? 1 : TRACK_FORMAT_COUNT,
                         .track = track < 0 ? NULL : &found->tracks[track],
                         .mobility =
                             strcmp(series->name, "mobility") == 0 ? &found->mobility : NULL};
    for (int i = 0; i < self.file_count; i++) {
        self.files[i] = result_file_start(found->asked->folder, series->name, track_extensions[i]);
        self.writers[i] = (track_writer){.format = (track_format)i,
                                         .frame = found->placing,
                                         .rover = found->asked->who.rover,
                                         .series = series->name,
                                         .columns = series->columns};
        track_write_start(&self.writers[i], &self.files[i].pending);
    }
    return self;
}

static bool play(series_files *self, const analysis_request *asked, const char *name,
                 problem *error) {
    const playback_request request = {
        .series = name, .from = CAIRN_DAWN, .to = CAIRN_NEVER, .at = CAIRN_NEVER};
    playback *playing =
        playback_open_rows(asked->mission, asked->who, &request, (row_sink){take_row, self}, error);
    buffer nothing = {0};
    bool played = playing != NULL;
    for (bool more = true; played && more;) {
        played = playback_next(playing, &nothing, &more, error);
        for (int i = 0; played && self->rows > 0 && i < self->file_count; i++)
            played = result_file_flush(&self->files[i], error);
    }
    playback_close(playing);
    return played;
}

static bool write_series(findings *found, const series_info *series, problem *error) {
    found->asked->tell(series->name);
    series_files self = start_files(found, series);
    bool written = play(&self, found->asked, series->name, error);
    for (int i = 0; i < self.file_count; i++) {
        track_write_end(&self.writers[i], &self.files[i].pending);
        written &= result_file_finish(&self.files[i], written && self.rows > 0, error);
    }
    if (!written || !self.track)
        return written;
    track_sketch_finish(self.track);
    return buffer_ok(&self.track->points, error) && buffer_ok(&self.track->places, error);
}

bool findings_write_series(findings *self, problem *error) {
    for (estimator_id id = 0; id < ESTIMATOR_COUNT; id++)
        for (const series_info *series = estimators[id]->series; series && series->name; series++)
            if ((series->members & self->log.members) && !write_series(self, series, error))
                return false;
    return true;
}
