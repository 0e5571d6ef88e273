/* A map layer as a GeoTIFF of floats, in the projection of core/base/geodesy.h. */
#include <geotiffio.h>
#include <pthread.h>
#include <stdlib.h>
#include <xtiffio.h>

#include "server/formats/map_writer.h"

enum { GDAL_NODATA_TAG = 42113, ROWS_A_STRIP = 16 };

/* libtiff goes back to fill in offsets, so the file is made whole in memory. */
typedef struct {
    buffer bytes;
    size_t position;
} memory_file;

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t count) {
    (void)handle, (void)bytes, (void)count;
    return 0;
}

static tmsize_t write_bytes(thandle_t handle, void *bytes, tmsize_t count) {
    memory_file *file = handle;
    const size_t end = file->position + (size_t)count;
    if (end > file->bytes.size) {
        char *fresh = buffer_reserve(&file->bytes, end - file->bytes.size);
        if (!fresh)
            return -1;
        memset(fresh, 0, end - file->bytes.size);
        file->bytes.size = end;
    }
    memcpy(file->bytes.data + file->position, bytes, (size_t)count);
    file->position = end;
    return count;
}

static toff_t size_of(thandle_t handle) {
    return ((const memory_file *)handle)->bytes.size;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    memory_file *file = handle;
    const size_t base = whence == SEEK_CUR   ? file->position
                        : whence == SEEK_END ? file->bytes.size
                                             : 0;
    file->position = base + (size_t)offset;
    return file->position;
}

static int close_file(thandle_t handle) {
    (void)handle;
    return 0;
}

/* libtiff would print its complaints. Its results say enough. */
static void prepare_library(void) {
    TIFFSetErrorHandler(NULL);
    TIFFSetWarningHandler(NULL);
    XTIFFInitialize();
}

static void ignore_complaint(GTIF *keys, int level, const char *format, ...) {
    (void)keys, (void)level, (void)format;
}

static bool set_tags(TIFF *tiff, const map_layer *layer) {
    static char name[] = "GDALNoDataValue";
    static const TIFFFieldInfo no_data = {GDAL_NODATA_TAG, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_ASCII,
                                          FIELD_CUSTOM,    true,          false,         name};
    const cairn_raster *raster = &layer->raster;
    const double scale[] = {raster->resolution, raster->resolution, 0};
    const double tie[] = {0, 0, 0, raster->origin.x, cairn_raster_bounds(raster).y_max, 0};
    return TIFFMergeFieldInfo(tiff, &no_data, 1) == 0 &&
           TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, (uint32_t)raster->width) &&
           TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, (uint32_t)raster->height) &&
           TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 1) &&
           TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 32) &&
           TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP) &&
           TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK) &&
           TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
           TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) &&
           TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, ROWS_A_STRIP) &&
           TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, layer->name) &&
           TIFFSetField(tiff, TIFFTAG_GEOPIXELSCALE, 3, scale) &&
           TIFFSetField(tiff, TIFFTAG_GEOTIEPOINTS, 6, tie) &&
           TIFFSetField(tiff, GDAL_NODATA_TAG, "nan");
}

static bool set_code(GTIF *keys, geokey_t key, int code) {
    return GTIFKeySet(keys, key, TYPE_SHORT, 1, code);
}

static bool set_number(GTIF *keys, geokey_t key, double number) {
    return GTIFKeySet(keys, key, TYPE_DOUBLE, 1, number);
}

/* Spelled out, because a GeoTIFF's codes are EPSG's, which has none for other bodies. The citation
 * is in the form from which GDAL takes the names. */
static bool set_sphere(GTIF *keys, const map_frame *frame) {
    const char *body = map_frame_body(frame);
    const double radius = cairn_geodesy_radius(frame->origin.body);
    char names[128];
    text_format(names, sizeof names,
                "GCS Name = %s|Datum = %s|Ellipsoid = %s|Primem = Reference meridian|", body, body,
                body);
    return set_code(keys, GeographicTypeGeoKey, KvUserDefined) &&
           GTIFKeySet(keys, GeogCitationGeoKey, TYPE_ASCII, 0, names) &&
           set_code(keys, GeogGeodeticDatumGeoKey, KvUserDefined) &&
           set_code(keys, GeogEllipsoidGeoKey, KvUserDefined) &&
           set_number(keys, GeogSemiMajorAxisGeoKey, radius) &&
           set_number(keys, GeogSemiMinorAxisGeoKey, radius) &&
           set_number(keys, GeogPrimeMeridianLongGeoKey, 0);
}

static bool set_projection(GTIF *keys, const map_frame *frame) {
    return (frame->origin.body == CAIRN_EARTH ? set_code(keys, GeographicTypeGeoKey, GCS_WGS_84)
                                              : set_sphere(keys, frame)) &&
           set_code(keys, GeogAngularUnitsGeoKey, Angular_Degree) &&
           set_code(keys, ProjectedCSTypeGeoKey, KvUserDefined) &&
           set_code(keys, ProjectionGeoKey, KvUserDefined) &&
           set_code(keys, ProjCoordTransGeoKey, CT_AzimuthalEquidistant) &&
           set_number(keys, ProjCenterLatGeoKey, frame->origin.lat) &&
           set_number(keys, ProjCenterLongGeoKey, frame->origin.lon) &&
           set_number(keys, ProjFalseEastingGeoKey, 0) &&
           set_number(keys, ProjFalseNorthingGeoKey, 0);
}

static bool set_keys(TIFF *tiff, const map_frame *frame) {
    GTIF *keys = GTIFNewEx(tiff, ignore_complaint, NULL);
    if (!keys)
        return false;
    char name[NAME_SIZE + 32];
    text_format(name, sizeof name, "Frame of session %s", frame->session);
    const bool set =
        set_code(keys, GTModelTypeGeoKey, frame->placed ? ModelTypeProjected : KvUserDefined) &&
        set_code(keys, GTRasterTypeGeoKey, RasterPixelIsArea) &&
        GTIFKeySet(keys, GTCitationGeoKey, TYPE_ASCII, 0, name) &&
        set_code(keys, ProjLinearUnitsGeoKey, Linear_Meter) &&
        (!frame->placed || set_projection(keys, frame)) && GTIFWriteKeys(keys);
    GTIFFree(keys);
    return set;
}

/* In the machine's byte order and with no predictor, libtiff leaves the rows as they are. */
static bool write_rows(TIFF *tiff, const cairn_raster *raster) {
    for (size_t row = 0; row < raster->height; row++)
        if (TIFFWriteScanline(tiff, raster->values + (raster->height - 1 - row) * raster->width,
                              (uint32_t)row, 0) < 0)
            return false;
    return true;
}

void map_write_geotiff(buffer *out, const map_layer *layer, size_t *row) {
    static pthread_once_t prepared = PTHREAD_ONCE_INIT;
    pthread_once(&prepared, prepare_library);
    memory_file file = {0};
    TIFF *tiff = TIFFClientOpen(layer->name, "w", &file, read_bytes, write_bytes, seek, close_file,
                                size_of, NULL, NULL);
    const bool written = tiff && set_tags(tiff, layer) && set_keys(tiff, &layer->frame) &&
                         write_rows(tiff, &layer->raster) && TIFFFlush(tiff);
    if (tiff)
        TIFFClose(tiff);
    if (written && !file.bytes.failed)
        buffer_append(out, file.bytes.data, file.bytes.size);
    else
        out->failed = true;
    buffer_release(&file.bytes);
    *row = layer->raster.height;
}
