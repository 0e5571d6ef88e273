#include "server/formats/ros_map.h"

#include <stdlib.h>

#include "server/formats/image.h"
#include "server/formats/ros_map_yaml.h"

enum { UNKNOWN_GREY = 205, RAW_CERTAIN = 100 };

/* JPEG would blur the exact greys that have a meaning. */
static bool is_image(span file) {
    const image_format format = image_format_of(file);
    return format == IMAGE_PGM || format == IMAGE_PNG;
}

bool ros_map_sort_files(span one, span other, ros_map_files *files, problem *error) {
    if (is_image(one) == is_image(other))
        return problem_set(error, PROBLEM_INVALID, "%s",
                           is_image(one) ? "both files are images, and one must be the map's YAML"
                                         : "neither file is a PGM (P5 or P2) or PNG image");
    *files = is_image(one) ? (ros_map_files){other, one} : (ros_map_files){one, other};
    return true;
}

static cairn_pixel by_thresholds(const ros_map *self, double occupancy) {
    if (occupancy > self->occupied_above)
        return CAIRN_PIXEL_OCCUPIED;
    return occupancy < self->free_below ? CAIRN_PIXEL_FREE : CAIRN_PIXEL_UNKNOWN;
}

static cairn_pixel meaning_of(const ros_map *self, image_shade shade) {
    const int level = (int)(shade.grey * 510 + 1) / 2;
    if (shade.has_alpha && (self->mode == ROS_MAP_SCALE ? shade.alpha < 1 : shade.alpha == 0))
        return CAIRN_PIXEL_UNKNOWN;
    if (self->mode == ROS_MAP_RAW)
        return level > RAW_CERTAIN ? CAIRN_PIXEL_UNKNOWN
                                   : by_thresholds(self, (double)level / RAW_CERTAIN);
    /* Nav2 saves the unknown as this grey, beside a free_thresh under which it would be free. */
    if (self->mode == ROS_MAP_TRINARY && level == UNKNOWN_GREY)
        return CAIRN_PIXEL_UNKNOWN;
    /* There map_server averages alpha in with the three colours. */
    const double lightness = self->mode == ROS_MAP_TRINARY && shade.has_alpha
                                 ? (3 * shade.grey + shade.alpha) / 4
                                 : shade.grey;
    return by_thresholds(self, self->negate ? lightness : 1 - lightness);
}

static void paint(const void *context, image_shade shade, void *pixel) {
    *(uint8_t *)pixel = (uint8_t)meaning_of(context, shade);
}

static bool read_image(span file, ros_map *self, problem *error) {
    if (!is_image(file))
        return problem_set(error, PROBLEM_INVALID, "it is not PGM (P5 or P2) or PNG");
    image_canvas canvas = {.pixel_size = sizeof(uint8_t), .paint = paint, .context = self};
    const bool read = image_read(file, &canvas, error);
    self->picture.width = canvas.width;
    self->picture.height = canvas.height;
    self->picture.pixels = canvas.pixels;
    return read;
}

bool ros_map_read(ros_map_files files, ros_map *self, problem *error) {
    *self = (ros_map){0};
    if (!ros_map_read_yaml(files.yaml, self, error))
        return problem_prefix(error, "the YAML");
    return read_image(files.image, self, error) || problem_prefix(error, "the image");
}

void ros_map_release(ros_map *self) {
    free(self->picture.pixels);
    self->picture.pixels = NULL;
}
