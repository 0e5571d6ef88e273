#include "server/formats/ros_map.h"

#include <ctype.h>
#include <stdlib.h>

#include "server/formats/ros_map_parts.h"

enum { UNKNOWN_GREY = 205, RAW_CERTAIN = 100 };

static bool is_png(span file) {
    return span_starts_with(file, "\x89PNG");
}

static bool is_pgm(span file) {
    return (span_starts_with(file, "P5") || span_starts_with(file, "P2")) &&
           (file.length == 2 || isspace((unsigned char)file.start[2]) || file.start[2] == '#');
}

static bool is_image(span file) {
    return is_png(file) || is_pgm(file);
}

bool ros_map_sort_files(span one, span other, ros_map_files *files, problem *error) {
    if (is_image(one) == is_image(other))
        return problem_set(error, PROBLEM_INVALID, "%s",
                           is_image(one) ? "both files are images, and one must be the map's YAML"
                                         : "neither file is a PGM (P5 or P2) or PNG image");
    *files = is_image(one) ? (ros_map_files){other, one} : (ros_map_files){one, other};
    return true;
}

bool ros_map_set_size(ros_map *self, size_t width, size_t height, problem *error) {
    if (width == 0 || height == 0)
        return problem_set(error, PROBLEM_INVALID, "it has no pixels");
    if (width > ROS_MAP_SIDE_LIMIT || height > ROS_MAP_SIDE_LIMIT ||
        width > ROS_MAP_PIXEL_LIMIT / height)
        return problem_set(error, PROBLEM_TOO_LARGE,
                           "it has %zu by %zu pixels, and the limit is %d in all and %d a side",
                           width, height, ROS_MAP_PIXEL_LIMIT, ROS_MAP_SIDE_LIMIT);
    self->picture.width = width;
    self->picture.height = height;
    return true;
}

bool ros_map_allocate(ros_map *self, problem *error) {
    self->picture.pixels = calloc(self->picture.height, self->picture.width);
    return self->picture.pixels || problem_out_of_memory(error);
}

static cairn_pixel by_thresholds(const ros_map *self, double occupancy) {
    if (occupancy > self->occupied_above)
        return CAIRN_PIXEL_OCCUPIED;
    return occupancy < self->free_below ? CAIRN_PIXEL_FREE : CAIRN_PIXEL_UNKNOWN;
}

static cairn_pixel meaning_of(const ros_map *self, ros_map_shade shade) {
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

void ros_map_paint(ros_map *self, size_t column, size_t row, ros_map_shade shade) {
    cairn_picture *picture = &self->picture;
    picture->pixels[(picture->height - 1 - row) * picture->width + column] =
        (uint8_t)meaning_of(self, shade);
}

static bool read_image(span file, ros_map *self, problem *error) {
    if (!is_image(file))
        return problem_set(error, PROBLEM_INVALID, "it is not PGM (P5 or P2) or PNG");
    return is_png(file) ? ros_map_read_png(file, self, error) : ros_map_read_pgm(file, self, error);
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
