/* A prior map's form, from its Content-Type on; or an image alone, of any format. */
#include <math.h>
#include <stdlib.h>

#include "server/formats/image.h"
#include "server/formats/ros_map.h"
#include "server/http/multipart.h"
#include "tests/fuzz/fuzz.h"

static void paint(const void *context, image_shade shade, void *pixel) {
    (void)context;
    REQUIRE(shade.grey >= 0 && shade.grey <= 1, "");
    REQUIRE(!shade.has_alpha || (shade.alpha >= 0 && shade.alpha <= 1), "");
    *(char *)pixel = 1;
}

static void read_image(span file) {
    problem error = {0};
    image_canvas canvas = {.pixel_size = 1, .paint = paint};
    if (fuzz_outcome(image_read(file, &canvas, &error), &error))
        REQUIRE(!memchr(canvas.pixels, 0, canvas.width * canvas.height), "a pixel is unpainted");
    free(canvas.pixels);
}

static void read_map(span one, span other) {
    problem error = {0};
    ros_map_files files;
    ros_map map = {0};
    if (fuzz_outcome(ros_map_sort_files(one, other, &files, &error) &&
                         ros_map_read(files, &map, &error),
                     &error))
        REQUIRE(map.picture.resolution > 0 && isfinite(map.picture.resolution) &&
                    map.free_below <= map.occupied_above && text_is_utf8(span_of(map.image)),
                map.image);
    ros_map_release(&map);
}

void fuzz_map(span given) {
    if (image_format_of(given) != IMAGE_UNKNOWN) {
        read_image(given);
        return;
    }
    char type[200];
    span_copy(fuzz_take_part(&given), type, sizeof type);
    problem error = {0};
    buffer parts = {0};
    if (fuzz_outcome(multipart_split(type, given, 2, &parts, &error), &error) &&
        BUFFER_COUNT(span, &parts) == 2)
        read_map(BUFFER_ITEMS(span, &parts)[0], BUFFER_ITEMS(span, &parts)[1]);
    buffer_release(&parts);
}
