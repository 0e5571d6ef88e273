/* An image as JPEG. Its grey is the mean of the colours, as a PNG's is, and not the luma. */
#include <setjmp.h>
#include <stdio.h>

#include "server/formats/image_parts.h"

/* It needs FILE and size_t first. */
#include <jerror.h>
#include <jpeglib.h>

/* Each scan of a progressive file is a pass over the whole image. Encoders write about ten. */
enum { SCAN_LIMIT = 100 };

typedef struct {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    image_canvas *canvas;
    problem *error;
} jpeg_reader;

static void give_up(jpeg_reader *self, const char *cause) {
    problem_set(self->error, PROBLEM_MALFORMED, "it cannot be read as JPEG: %s", cause);
    longjmp(self->escape, 1);
}

static void fail(j_common_ptr jpeg) {
    char cause[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, cause);
    give_up(jpeg->client_data, cause);
}

/* The library only warns of a cut-off or damaged file, and makes up the pixels that it lacks.
 * Padding before a marker loses none, and many cameras write it. */
static void heed_warning(j_common_ptr jpeg, int level) {
    const int code = jpeg->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR)
        fail(jpeg);
}

static void count_scans(j_common_ptr jpeg) {
    jpeg_reader *self = jpeg->client_data;
    if (self->jpeg.input_scan_number > SCAN_LIMIT)
        give_up(self, "it has too many scans");
}

static void read_pixels(jpeg_reader *self) {
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    JSAMPARRAY samples =
        jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, 3 * jpeg->output_width, 1);
    for (size_t row = 0; row < self->canvas->height; row++) {
        jpeg_read_scanlines(jpeg, samples, 1);
        for (size_t column = 0; column < self->canvas->width; column++) {
            const JSAMPLE *pixel = samples[0] + 3 * column;
            const double grey = (pixel[0] + pixel[1] + pixel[2]) / (3.0 * MAXJSAMPLE);
            image_paint(self->canvas, column, row, (image_shade){.grey = grey});
        }
    }
}

static bool read_image(jpeg_reader *self, span file) {
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg->progress = &self->progress;
    jpeg_mem_src(jpeg, (const unsigned char *)file.start, file.length);
    jpeg_read_header(jpeg, TRUE);
    if (!image_set_size(self->canvas, jpeg->image_width, jpeg->image_height, self->error) ||
        !image_allocate(self->canvas, self->error))
        return false;
    jpeg->out_color_space = JCS_RGB;
    jpeg_start_decompress(jpeg);
    read_pixels(self);
    jpeg_finish_decompress(jpeg);
    return true;
}

static bool try_to_read(jpeg_reader *self, span file) {
    if (setjmp(self->escape))
        return false;
    return read_image(self, file);
}

bool image_read_jpeg(span file, image_canvas *self, problem *error) {
    jpeg_reader reader = {.progress.progress_monitor = count_scans, .canvas = self, .error = error};
    reader.jpeg.err = jpeg_std_error(&reader.errors);
    reader.jpeg.client_data = &reader;
    reader.errors.error_exit = fail;
    reader.errors.emit_message = heed_warning;
    const bool read = try_to_read(&reader, file);
    jpeg_destroy_decompress(&reader.jpeg);
    return read;
}
