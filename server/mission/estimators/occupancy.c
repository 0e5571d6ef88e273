/* The occupancy map, from scanners. */
#include <stdlib.h>

#include "core/occupancy/mosaic.h"
#include "server/mission/estimator.h"

typedef struct {
    cairn_scan_grid *grid;
    uint64_t scans_unplaced; /* Taken before the rover's position or heading was known. */
} occupancy;

static bool start(void *state, const settings *with) {
    occupancy *self = state;
    self->grid = cairn_scan_grid_create(with->resolution);
    return self->grid != NULL;
}

/* While a better pose is on its way, a scan would only put walls in the wrong place. */
static bool is_placed(const cairn_pose_filter *pose, const settings *with) {
    return (pose->placed || !with->sends_fixes) && !(pose->belief.aligning && with->sends_motion);
}

static bool insert(occupancy *self, const step_context *context, const record *source,
                   const record_entry *entry) {
    const cairn_pose_filter *pose = context->states[ESTIMATOR_POSE];
    if (!is_placed(pose, context->settings)) {
        self->scans_unplaced++;
        return true;
    }
    const sensor_description *described = rover_sensor(&context->settings->rover, entry->name);
    const sensor_description sensor = described ? *described : sensor_defaults(SENSOR_SCANNER);
    const double *numbers = record_entry_numbers(source, entry);
    const cairn_scan scan = {
        .sensor = cairn_pose_compose(cairn_pose_belief_mean(&pose->belief), sensor.mount),
        .start = numbers[0],
        .step = numbers[1],
        .min = sensor.min,
        .max = sensor.max,
        .ranges = numbers + SCAN_HEAD,
        .count = entry->count - SCAN_HEAD};
    return cairn_scan_grid_insert(self->grid, &scan) != CAIRN_NO_MEMORY;
}

static bool step(void *state, const step_context *context) {
    for (size_t i = 0; i < context->now->count; i++) {
        const record *source = instant_record(context->now, i);
        for (size_t k = 0; k < record_entry_count(source); k++) {
            const record_entry *entry = record_entry_at(source, k);
            if (entry->member == MEMBER_SCANS && !insert(state, context, source, entry))
                return false;
        }
    }
    return true;
}

static bool unshare_grid(void *state) {
    occupancy *self = state;
    self->grid = cairn_scan_grid_copy(self->grid);
    return self->grid != NULL;
}

static void save(const void *state, buffer *out) {
    const occupancy *self = state;
    const size_t size = cairn_scan_grid_saved_size(self->grid);
    char *place = buffer_reserve(out, size);
    if (place) {
        cairn_scan_grid_save(self->grid, place);
        out->size += size;
    }
}

static bool load(void *state, span saved) {
    occupancy *self = state;
    self->grid = cairn_scan_grid_load(saved.start, saved.length);
    return self->grid != NULL;
}

static void release(void *state) {
    cairn_scan_grid_destroy(((occupancy *)state)->grid);
}

static void report(const void *state, json_t *rover_state) {
    const occupancy *self = state;
    json_object_set_new(
        rover_state, "mapping",
        json_pack("{s:I}", "scans_unplaced", (json_int_t)(self ? self->scans_unplaced : 0)));
}

static bool draw(const void *const *states, size_t count, double resolution, map_layer *layer,
                 problem *error) {
    const cairn_scan_grid **grids = calloc(count + 1, sizeof(cairn_scan_grid *));
    if (!grids)
        return problem_out_of_memory(error);
    size_t usable = 0;
    for (size_t i = 0; i < count; i++) {
        const occupancy *rover = states[i];
        layer->readings_left_off += rover->scans_unplaced;
        /* One at another resolution is being recomputed. */
        if (cairn_scan_grid_resolution(rover->grid) == resolution)
            grids[usable++] = rover->grid;
    }
    cairn_mosaic_tally tally;
    const cairn_status status =
        cairn_mosaic_draw(grids, usable, resolution, &layer->raster, &tally);
    free(grids);
    layer->prior = CAIRN_SCAN_GRID_PRIOR;
    layer->free_below = 0.196;
    layer->occupied_above = 0.65;
    layer->readings = tally.scans_drawn;
    layer->readings_left_off += tally.scans_left_off;
    return status == CAIRN_OK || problem_out_of_memory(error);
}

static const layer_info layers[] = {{"occupancy", draw}, {0}};

const estimator occupancy_estimator = {.home = LANE_MAPS,
                                       .size = sizeof(occupancy),
                                       .start = start,
                                       .step = step,
                                       .unshare = unshare_grid,
                                       .save = save,
                                       .load = load,
                                       .release = release,
                                       .report = report,
                                       .layers = layers};
