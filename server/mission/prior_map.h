/* A session's prior map, as evidence at one resolution. Prior maps are counted references that
 * never change, so any thread may use them with no lock. */
#ifndef SERVER_MISSION_PRIOR_MAP_H
#define SERVER_MISSION_PRIOR_MAP_H

#include <jansson.h>
#include <stdatomic.h>

#include "server/formats/ros_map.h"
#include "server/store/prior_maps.h"

typedef struct {
    atomic_size_t owners;
    ros_map source; /* Without its pixels. */
    size_t occupied_pixels, free_pixels;
    char set_by[NAME_SIZE];
    cairn_time set_at;
    bool clipped; /* The grid holds only as much as its limit lets it. */
    cairn_evidence_grid *grid;
} prior_map;

/* Decodes the image, which may take seconds. */
prior_map *prior_map_read(const stored_prior_map *stored, double resolution, problem *error);

/* Both take NULL. */
prior_map *prior_map_share(prior_map *self);
void prior_map_release(prior_map *self);

/* New JSON: its summary. */
json_t *prior_map_show(const prior_map *self, problem *error);

#endif
