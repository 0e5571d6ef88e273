/* An image as PNG. It is read a row at a time, and with no regard to gamma, since its
 * greys are numbers and not light. */
#include <png.h>
#include <stdlib.h>

#include "server/formats/image_parts.h"

typedef struct {
    span rest;
    png_structp png;
    png_infop info;
    png_bytep row; /* Of 16-bit samples. */
    image_canvas *canvas;
    problem *error;
} png_reader;

static void fail(png_structp png, png_const_charp cause) {
    problem_set(png_get_error_ptr(png), PROBLEM_MALFORMED, "it cannot be read as PNG: %s", cause);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp warning) {
    (void)png, (void)warning;
}

static void take_bytes(png_structp png, png_bytep out, size_t count) {
    span *rest = png_get_io_ptr(png);
    if (count > rest->length)
        png_error(png, "it is cut off");
    memcpy(out, rest->start, count);
    *rest = (span){rest->start + count, rest->length - count};
}

static image_shade shade_at(png_const_bytep pixel, size_t channels) {
    const size_t colours = channels < 3 ? 1 : 3;
    unsigned sum = 0;
    for (size_t i = 0; i < colours; i++)
        sum += png_get_uint_16(pixel + 2 * i);
    const bool has_alpha = channels > colours;
    return (image_shade){sum / ((double)colours * UINT16_MAX),
                         has_alpha ? png_get_uint_16(pixel + 2 * colours) / (double)UINT16_MAX : 1,
                         has_alpha};
}

/* Reads every `across`th pixel from `left`, in every `down`th row from `top`. */
static void read_pass(png_reader *self, int left, int top, int across, int down) {
    const image_canvas *canvas = self->canvas;
    const size_t channels = png_get_channels(self->png, self->info);
    if ((size_t)left >= canvas->width)
        return;
    for (size_t row = (size_t)top; row < canvas->height; row += (size_t)down) {
        png_read_row(self->png, self->row, NULL);
        png_const_bytep pixel = self->row;
        for (size_t column = (size_t)left; column < canvas->width; column += (size_t)across) {
            image_paint(self->canvas, column, row, shade_at(pixel, channels));
            pixel += 2 * channels;
        }
    }
}

static void read_pixels(png_reader *self) {
    if (png_get_interlace_type(self->png, self->info) == PNG_INTERLACE_NONE)
        read_pass(self, 0, 0, 1, 1);
    else
        for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
            read_pass(self, PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
                      PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass));
}

static bool read_image(png_reader *self) {
    png_set_read_fn(self->png, &self->rest, take_bytes);
    png_set_user_limits(self->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Texts and colour profiles are of no use here, and may inflate to any size. */
    png_set_keep_unknown_chunks(self->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(self->png, self->info);
    if (!image_set_size(self->canvas, png_get_image_width(self->png, self->info),
                        png_get_image_height(self->png, self->info), self->error) ||
        !image_allocate(self->canvas, self->error))
        return false;
    png_set_expand_16(self->png);
    png_read_update_info(self->png, self->info);
    self->row = malloc(png_get_rowbytes(self->png, self->info));
    if (!self->row)
        return problem_out_of_memory(self->error);
    read_pixels(self);
    png_read_end(self->png, NULL);
    return true;
}

static bool try_to_read(png_reader *self) {
    if (setjmp(png_jmpbuf(self->png)))
        return false;
    return read_image(self);
}

bool image_read_png(span file, image_canvas *self, problem *error) {
    png_reader reader = {.rest = file, .canvas = self, .error = error};
    reader.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, fail, ignore_warning);
    reader.info = reader.png ? png_create_info_struct(reader.png) : NULL;
    const bool read = reader.info ? try_to_read(&reader) : problem_out_of_memory(error);
    png_destroy_read_struct(&reader.png, &reader.info, NULL);
    free(reader.row);
    return read;
}
