#include "core/sonar/patch.h"

#include <math.h>
#include <stdlib.h>

#include "core/occupancy/blocks.h"
#include "core/sonar/baselines.h"
#include "core/sonar/cone.h"
#include "core/sonar/thinning.h"

/* In cells. Patches are centred on the origin, near which most sessions lie. A reading that reaches
 * into one is judged by the rest of its cone too, so the echoes there are solved with it, as far
 * out as the margin. */
#define PATCH_SIDE 512.0
#define MARGIN 128.0

/* Bounds a solve's time and memory: about 100 MB, and 10,000 echoes of 3 m at 5 cm. */
#define LOAD_BUDGET 12e6
enum { MOST_JUDGED = 50000 }; /* Of the readings that thinning leaves out. */

typedef struct {
    cairn_time t;
    uint32_t sensor;
    float range;
    cairn_sonar_verdict verdict;
} filed_verdict;

cairn_tile_key cairn_patch_at(cairn_point place, double resolution) {
    const double side = PATCH_SIDE * cairn_sonar_cell(resolution);
    return (cairn_tile_key){(int32_t)floor(place.x / side + 0.5),
                            (int32_t)floor(place.y / side + 0.5)};
}

cairn_box cairn_patch_bounds(cairn_tile_key key, double resolution) {
    const double side = PATCH_SIDE * cairn_sonar_cell(resolution);
    return cairn_box_around((cairn_point){key.x * side, key.y * side}, side / 2);
}

cairn_box cairn_patch_widen(cairn_box box, double resolution) {
    const double margin = MARGIN * cairn_sonar_cell(resolution);
    return (cairn_box){box.x_min - margin, box.y_min - margin, box.x_max + margin,
                       box.y_max + margin};
}

static uint32_t sensor_number(size_t rover, uint32_t sensor) {
    return (uint32_t)rover * CAIRN_SONAR_SENSORS + sensor;
}

static bool owns(const cairn_patch *self, const cairn_sonar_reading *reading, double resolution) {
    const cairn_tile_key key = cairn_patch_at(reading->apex, resolution);
    return key.x == self->key.x && key.y == self->key.y;
}

typedef struct {
    cairn_box bounds;
    double resolution;
    const cairn_patch_source *sources, *end;
} catchment;

/* The ground that is covered by the cones that reach into the patch. */
static cairn_box ground_in_question(const catchment *from) {
    const double cell = cairn_sonar_cell(from->resolution);
    cairn_box ground = cairn_box_nowhere();
    for (const cairn_patch_source *source = from->sources; source < from->end; source++)
        for (size_t i = 0; i < source->page->count; i++) {
            const cairn_box cone = cairn_cone_bounds(&source->page->readings[i], cell);
            if (cairn_box_meets(from->bounds, cone))
                ground = cairn_box_union(ground, cone);
        }
    return cairn_box_overlap(ground, cairn_patch_widen(from->bounds, from->resolution));
}

static bool gather(const catchment *from, cairn_array *readings) {
    const cairn_box ground = ground_in_question(from);
    const double cell = cairn_sonar_cell(from->resolution);
    for (const cairn_patch_source *source = from->sources; source < from->end; source++) {
        if (!cairn_array_reserve(readings, sizeof(cairn_sonar_reading), source->page->count))
            return false;
        for (size_t i = 0; i < source->page->count; i++) {
            cairn_sonar_reading reading = source->page->readings[i];
            reading.sensor = sensor_number(source->rover, reading.sensor);
            if (cairn_box_meets(reading.echo ? ground : from->bounds,
                                cairn_cone_bounds(&reading, cell)))
                ((cairn_sonar_reading *)readings->items)[readings->count++] = reading;
        }
    }
    return true;
}

/* Counts the readings that are the patch's own, and of the unused keeps only some of those. */
static cairn_status take_stock(cairn_patch *self, double resolution, cairn_sonar_reading *readings,
                               cairn_sonar_batch *batch) {
    size_t kept = batch->used;
    for (size_t i = 0; i < batch->count; i++) {
        if (!owns(self, &readings[i], resolution))
            continue;
        const cairn_status status = cairn_blocks_count_reading(self->grid, readings[i].apex);
        if (status != CAIRN_OK)
            return status;
        if (i >= batch->used && kept < batch->used + MOST_JUDGED)
            readings[kept++] = readings[i];
    }
    batch->count = kept;
    return CAIRN_OK;
}

static int by_reading(const void *first, const void *second) {
    const filed_verdict *a = first, *b = second;
    if (a->t != b->t)
        return a->t < b->t ? -1 : 1;
    if (a->sensor != b->sensor)
        return a->sensor < b->sensor ? -1 : 1;
    return (a->range > b->range) - (a->range < b->range);
}

static bool file_verdicts(cairn_patch *self, double resolution, cairn_sonar_batch batch) {
    for (size_t i = 0; i < batch.count; i++) {
        const cairn_sonar_reading *reading = &batch.readings[i];
        if (!owns(self, reading, resolution))
            continue;
        filed_verdict *filed = CAIRN_ARRAY_EXTEND(filed_verdict, &self->verdicts, 1);
        if (!filed)
            return false;
        *filed = (filed_verdict){reading->t, reading->sensor, reading->range, batch.verdicts[i]};
    }
    if (self->verdicts.count > 0)
        qsort(self->verdicts.items, self->verdicts.count, sizeof(filed_verdict), by_reading);
    return true;
}

static cairn_status solve_regions(cairn_patch *self, const cairn_survey_input *input,
                                  cairn_sonar_batch batch, cairn_raster *map) {
    for (size_t i = 0; i < input->evidence_count; i++)
        cairn_blocks_read(input->evidence[i], map);
    batch.verdicts = calloc(batch.count, sizeof *batch.verdicts);
    const bool solved = batch.verdicts && cairn_sonar_solve(input->model, batch, map) == CAIRN_OK &&
                        file_verdicts(self, input->resolution, batch);
    free(batch.verdicts);
    return solved ? CAIRN_OK : CAIRN_NO_MEMORY;
}

static cairn_status solve_batch(cairn_patch *self, const cairn_survey_input *input,
                                cairn_sonar_batch batch) {
    const double cell = cairn_sonar_cell(input->resolution);
    cairn_box cones = cairn_cone_bounds(&batch.readings[0], cell);
    for (size_t i = 1; i < batch.count; i++)
        cones = cairn_box_union(cones, cairn_cone_bounds(&batch.readings[i], cell));
    cairn_raster map;
    cairn_status status = cairn_raster_cover(&map, cones, cell);
    if (status == CAIRN_OK)
        status = input->model.method == CAIRN_SONAR_REGIONS
                     ? solve_regions(self, input, batch, &map)
                     : cairn_sonar_baseline(input->model.method, batch, &map);
    if (status == CAIRN_OK)
        status =
            cairn_blocks_write(self->grid, &map, cairn_patch_bounds(self->key, input->resolution));
    cairn_raster_release(&map);
    return status;
}

cairn_status cairn_patch_solve(cairn_patch *self, const cairn_survey_input *input,
                               const cairn_patch_source *sources, size_t count) {
    cairn_patch_release(self);
    self->grid = cairn_evidence_grid_create(input->resolution);
    cairn_array readings = {0};
    const catchment from = {cairn_patch_bounds(self->key, input->resolution), input->resolution,
                            sources, sources + count};
    cairn_status status = self->grid && gather(&from, &readings) ? CAIRN_OK : CAIRN_NO_MEMORY;
    cairn_sonar_batch batch = {.readings = readings.items, .count = readings.count};
    if (status == CAIRN_OK)
        status = cairn_sonar_thin(readings.items, readings.count,
                                  cairn_sonar_cell(input->resolution), LOAD_BUDGET, &batch.used);
    if (status == CAIRN_OK && readings.items)
        status = take_stock(self, input->resolution, readings.items, &batch);
    if (status == CAIRN_OK && readings.items && batch.used > 0)
        status = solve_batch(self, input, batch);
    cairn_array_release(&readings);
    if (status != CAIRN_OK)
        cairn_patch_release(self);
    return status;
}

cairn_sonar_verdict cairn_patch_verdict(const cairn_patch *self, size_t rover,
                                        const cairn_sonar_reading *reading) {
    const filed_verdict wanted = {
        .t = reading->t, .sensor = sensor_number(rover, reading->sensor), .range = reading->range};
    const filed_verdict *found = self->verdicts.count == 0
                                     ? NULL
                                     : bsearch(&wanted, self->verdicts.items, self->verdicts.count,
                                               sizeof wanted, by_reading);
    return found ? found->verdict : (cairn_sonar_verdict){NAN, NAN};
}

void cairn_patch_release(cairn_patch *self) {
    cairn_evidence_grid_destroy(self->grid);
    cairn_array_release(&self->verdicts);
    *self = (cairn_patch){.key = self->key};
}
