#include "server/formats/map_writer.h"

#include <png.h>

#include "tests/unit/unit.h"

static buffer *written(const char *extension) {
    static buffer out;
    float values[] = {0, 1, NAN, 0.5F};
    const map_layer layer = {.name = "m",
                             .raster = {{-0.3, 2}, 0.1, 2, 2, values},
                             .prior = 0.5,
                             .free_below = 0.2,
                             .occupied_above = 0.65};
    out.size = 0;
    for (const map_format *format = map_formats; format->extension; format++)
        for (size_t row = 0; strcmp(format->extension, extension) == 0 && row < 2;)
            format->write(&out, &layer, &row);
    return &out;
}

TEST(json_starts_at_the_bottom_and_the_ros_map_at_the_top) {
    ASSERT_CONTAINS(buffer_text(written("json")), "\"values\":[0,1,null,0.5]}");
    ASSERT_CONTAINS(buffer_text(written("yaml")), "origin: [-0.3, 2, 0]\n");
    ASSERT(memcmp(buffer_text(written("pgm")), "P5\n2 2\n255\n\xcd\xcd\xfe\0", 15) == 0);
}

TEST(a_png_reads_back_with_the_unknown_clear) {
    const buffer *file = written("png");
    png_image image = {.version = PNG_IMAGE_VERSION};
    ASSERT(png_image_begin_read_from_memory(&image, file->data, file->size));
    ASSERT(image.width == 2 && image.height == 2 && image.format == PNG_FORMAT_GA);
    unsigned char pixels[8];
    ASSERT(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    ASSERT(pixels[1] == 0 && memcmp(pixels + 2, "\x80\xff\xff\xff\0\xff", 6) == 0);
}
