#include "server/formats/track_writer.h"

#include "server/base/decimal.h"
#include "server/base/json.h"

const char *const track_extensions[] = {"csv", "tum", "geojson", NULL};
const char *const track_media_types[] = {"text/csv; charset=utf-8", "text/plain; charset=utf-8",
                                         "application/geo+json", NULL};
const char *const track_series[] = {"pose", "odometry", "trajectory", NULL};

/* GeoJSON is taken to be on the Earth, but GDAL and QGIS still heed the `crs` of its first edition.
 * NULL for none. */
static const char *crs_of(const map_frame *frame) {
    static const char *const bodies[] = {[CAIRN_EARTH] = NULL,
                                         [CAIRN_MOON] = "urn:ogc:def:crs:IAU_2015::30100",
                                         [CAIRN_MARS] = "urn:ogc:def:crs:IAU_2015::49900"};
    return frame->placed ? bodies[frame->origin.body]
                         : "LOCAL_CS[\"Session frame\",UNIT[\"metre\",1]]";
}

static void write_geojson_start(const track_writer *self, buffer *out) {
    const char *crs = crs_of(&self->frame);
    buffer_print(out, "{\"type\":\"FeatureCollection\",");
    if (crs) {
        buffer_print(out, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
        json_write_text(out, span_of(crs));
        buffer_print(out, "}},");
    }
    buffer_print(out, "\"features\":[");
}

void track_write_start(const track_writer *self, buffer *out) {
    if (self->format == TRACK_CSV)
        table_write_header(out, TABLE_CSV, self->columns);
    else if (self->format == TRACK_GEOJSON)
        write_geojson_start(self, out);
}

static void write_metres(buffer *out, cairn_point point, char separator) {
    decimal_write(out, estimate_rounded(point.x));
    buffer_put(out, separator);
    decimal_write(out, estimate_rounded(point.y));
}

static void write_tum(buffer *out, cairn_time t, cairn_point point, double theta) {
    time_write(out, t);
    buffer_put(out, ' ');
    write_metres(out, point, ' ');
    buffer_printf(out, " 0 0 0 %.9f %.9f\n", sin(theta / 2), cos(theta / 2));
}

/* Nine decimals of a degree are a tenth of a millimetre on the Earth. */
static void write_position(const track_writer *self, buffer *out, cairn_point point) {
    buffer_put(out, '[');
    if (self->frame.placed) {
        const cairn_location place = cairn_geodesy_locate(self->frame.origin, point);
        buffer_printf(out, "%.9f,%.9f", place.lon, place.lat);
    } else {
        write_metres(out, point, ',');
    }
    buffer_put(out, ']');
}

static void write_feature_start(const track_writer *self, buffer *out, bool line) {
    buffer_printf(out, "{\"type\":\"Feature\",\"geometry\":{\"type\":\"%s\",\"coordinates\":%s",
                  line ? "LineString" : "Point", line ? "[" : "");
    write_position(self, out, self->first);
}

/* A line needs two positions, so the first waits for the second. */
static void write_vertex(const track_writer *self, buffer *out, cairn_point point) {
    if (self->count == 1)
        write_feature_start(self, out, true);
    buffer_print(out, ",\n");
    write_position(self, out, point);
}

void track_write_row(track_writer *self, buffer *out, cairn_time t, const table_cell *cells) {
    if (self->format == TRACK_CSV) {
        table_write_row(out, TABLE_CSV, self->columns, t, cells);
        return;
    }
    const cairn_point point = {cells[0].number, cells[1].number};
    /* The records of one time share one estimate, so the rows that are left out are repeats. */
    if ((self->count > 0 && t <= self->last_t) || !isfinite(point.x + point.y + cells[2].number))
        return;
    if (self->count == 0) {
        self->first = point;
        self->first_t = t;
    }
    if (self->format == TRACK_TUM)
        write_tum(out, t, point, cells[2].number);
    else if (self->count > 0)
        write_vertex(self, out, point);
    self->last_t = t;
    self->count++;
}

static void write_feature_end(const track_writer *self, buffer *out) {
    const map_frame *frame = &self->frame;
    json_t *properties = json_pack(
        "{s:s, s:s, s:s, s:o, s:o, s:s?, s:s}", "session", frame->session, "rover", self->rover,
        "series", self->series, "first_t", json_time(self->first_t), "last_t",
        json_time(self->last_t), "body", frame->placed ? map_frame_body(frame) : NULL, "frame",
        frame->placed ? "longitude and latitude in degrees" : "local x and y in metres");
    if (self->count == 1)
        write_feature_start(self, out, false);
    buffer_printf(out, "%s},\"properties\":", self->count == 1 ? "" : "]");
    json_write(out, properties);
    buffer_put(out, '}');
    json_decref(properties);
}

void track_write_end(const track_writer *self, buffer *out) {
    if (self->format != TRACK_GEOJSON)
        return;
    if (self->count > 0)
        write_feature_end(self, out);
    buffer_print(out, "]}\n");
}
