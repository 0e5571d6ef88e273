/* Writes a series of poses as a track, a row at a time. */
#ifndef SERVER_FORMATS_TRACK_WRITER_H
#define SERVER_FORMATS_TRACK_WRITER_H

#include "server/formats/map_frame.h"
#include "server/formats/table_writer.h"

typedef enum { TRACK_CSV, TRACK_TUM, TRACK_GEOJSON, TRACK_FORMAT_COUNT } track_format;

/* The first two are by track_format. The third has the series whose columns start with x, y and
 * theta in the session's frame. All end with NULL. */
extern const char *const track_extensions[], *const track_media_types[], *const track_series[];

typedef struct {
    track_format format;
    map_frame frame;
    const char *rover, *series;
    const char *const *columns;

    /* These start as zeros. */
    size_t count;
    cairn_time first_t, last_t;
    cairn_point first;
} track_writer;

void track_write_start(const track_writer *self, buffer *out);
void track_write_row(track_writer *self, buffer *out, cairn_time t, const table_cell *cells);
void track_write_end(const track_writer *self, buffer *out);

#endif
