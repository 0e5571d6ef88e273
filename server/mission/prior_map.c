#include "server/mission/prior_map.h"

#include <stdlib.h>

#include "server/base/json.h"

static void count_pixels(prior_map *self) {
    const cairn_picture *picture = &self->source.picture;
    for (size_t i = 0; i < picture->width * picture->height; i++) {
        self->occupied_pixels += picture->pixels[i] == CAIRN_PIXEL_OCCUPIED;
        self->free_pixels += picture->pixels[i] == CAIRN_PIXEL_FREE;
    }
}

static bool fill_grid(prior_map *self, double resolution, problem *error) {
    self->grid = cairn_evidence_grid_create(resolution);
    const cairn_status status =
        self->grid ? cairn_prior_map_insert(self->grid, &self->source.picture) : CAIRN_NO_MEMORY;
    self->clipped = status == CAIRN_OVER_LIMIT;
    return status != CAIRN_NO_MEMORY || problem_out_of_memory(error);
}

prior_map *prior_map_read(const stored_prior_map *stored, double resolution, problem *error) {
    prior_map *self = calloc(1, sizeof *self);
    if (!self) {
        problem_out_of_memory(error);
        return NULL;
    }
    atomic_init(&self->owners, 1);
    memcpy(self->set_by, stored->set_by, sizeof self->set_by);
    self->set_at = stored->set_at;
    const bool read =
        ros_map_read((ros_map_files){stored->yaml, stored->image}, &self->source, error) &&
        fill_grid(self, resolution, error);
    if (read)
        count_pixels(self);
    ros_map_release(&self->source);
    if (read)
        return self;
    prior_map_release(self);
    return NULL;
}

prior_map *prior_map_share(prior_map *self) {
    if (self)
        atomic_fetch_add(&self->owners, 1);
    return self;
}

void prior_map_release(prior_map *self) {
    if (!self || atomic_fetch_sub(&self->owners, 1) > 1)
        return;
    cairn_evidence_grid_destroy(self->grid);
    free(self);
}

json_t *prior_map_show(const prior_map *self, problem *error) {
    const cairn_picture *picture = &self->source.picture;
    json_t *shown = json_pack("{s:s, s:f, s:[f, f, f], s:I, s:I, s:I, s:I, s:b, s:s, s:o}", "image",
                              self->source.image, "resolution", picture->resolution, "origin",
                              picture->origin.x, picture->origin.y, picture->origin.theta, "width",
                              (json_int_t)picture->width, "height", (json_int_t)picture->height,
                              "occupied_cells", (json_int_t)self->occupied_pixels, "free_cells",
                              (json_int_t)self->free_pixels, "clipped", self->clipped, "set_by",
                              self->set_by, "set_at", json_time(self->set_at));
    if (!shown)
        problem_out_of_memory(error);
    return shown;
}
