/* JPEG. The other formats are tested as a ROS map's image. */
#include "server/formats/image.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/unit/unit.h"

/* It needs FILE and size_t first. */
#include <jpeglib.h>

enum { WIDTH = 40, HEIGHT = 24 };

static problem failure;
static double greys[HEIGHT][WIDTH];

static int level_at(int column, int row) {
    return 40 + 2 * column + 3 * row;
}

/* The colours' mean is the level, and their luma is not. The caller frees the bytes. */
static unsigned char *ramp(int channels, bool progressive, unsigned long *size) {
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *bytes = NULL;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &bytes, size);
    jpeg.image_width = WIDTH;
    jpeg.image_height = HEIGHT;
    jpeg.input_components = channels;
    jpeg.in_color_space = channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, 100, TRUE);
    if (progressive)
        jpeg_simple_progression(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    for (int row = 0; row < HEIGHT; row++) {
        JSAMPLE samples[3 * WIDTH];
        for (int i = 0; i < channels * WIDTH; i++)
            samples[i] = (JSAMPLE)(level_at(i / channels, row) + (int[]){0, 30, -30}[i % channels]);
        jpeg_write_scanlines(&jpeg, (JSAMPROW[]){samples}, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return bytes;
}

static void paint(const void *context, image_shade shade, void *pixel) {
    (void)context;
    *(double *)pixel = shade.grey;
}

static bool read_greys(const unsigned char *bytes, size_t size) {
    image_canvas canvas = {.pixel_size = sizeof(double), .paint = paint};
    const bool read = image_read((span){(const char *)bytes, size}, &canvas, &failure);
    ASSERT(!read || (canvas.width == WIDTH && canvas.height == HEIGHT));
    if (read)
        memcpy(greys, canvas.pixels, sizeof greys);
    free(canvas.pixels);
    return read;
}

TEST_EACH(a_jpeg_is_read_grey_or_coloured_and_plain_or_progressive, 4) {
    unsigned long size = 0;
    unsigned char *bytes = ramp(turn % 2 ? 3 : 1, turn >= 2, &size);
    ASSERT(read_greys(bytes, size));
    for (int row = 0; row < HEIGHT; row++)
        for (int column = 0; column < WIDTH; column++)
            ASSERT_NEAR(255 * greys[HEIGHT - 1 - row][column], level_at(column, row), 2);
    free(bytes);
}

TEST_EACH(a_jpeg_that_is_cut_off_anywhere_is_refused, 2) {
    unsigned long size = 0;
    unsigned char *bytes = ramp(3, turn, &size);
    for (size_t kept = 0; kept < size; kept++) {
        ASSERT(!read_greys(bytes, kept));
        ASSERT_CONTAINS(failure.detail, "JPEG");
    }
    free(bytes);
}

TEST(a_jpeg_that_claims_too_many_pixels_is_refused) {
    unsigned long size = 0;
    unsigned char *bytes = ramp(1, false, &size), *frame = memmem(bytes, size, "\xff\xc0", 2);
    memset(frame + 5, 0xf0, 4);
    ASSERT(!read_greys(bytes, size));
    ASSERT_CONTAINS(failure.detail, "61680 by 61680 pixels");
    free(bytes);
}
