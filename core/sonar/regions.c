#include "core/sonar/regions.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

/* Cells carry a label. These two never split; the others are regions, in no set order. */
enum { UNSEEN, TRODDEN, FIRST_LABEL };

typedef struct {
    uint32_t size;
    uint32_t inside; /* Its cells in the part that is being added; 0 between parts. */
    uint32_t heir;   /* The label that those take. */
} label;

struct cairn_regions {
    cairn_raster frame;
    size_t cell_count;
    uint32_t *label_of;
    cairn_array labels;
    cairn_array readings, runs; /* As a network has them, but runs of cells. */
    cairn_cone cone;
};

cairn_regions *cairn_regions_create(const cairn_raster *frame) {
    cairn_regions *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->frame = *frame;
    self->cell_count = frame->width * frame->height;
    self->label_of = calloc(self->cell_count, sizeof *self->label_of);
    label *fixed = CAIRN_ARRAY_EXTEND(label, &self->labels, FIRST_LABEL);
    if (!self->label_of || !fixed) {
        cairn_regions_destroy(self);
        return NULL;
    }
    fixed[UNSEEN] = (label){.size = UINT32_MAX};
    fixed[TRODDEN] = (label){.size = 1}; /* As a single cell, it cannot be split. */
    return self;
}

void cairn_regions_destroy(cairn_regions *self) {
    if (!self)
        return;
    free(self->label_of);
    cairn_array_release(&self->labels);
    cairn_array_release(&self->readings);
    cairn_array_release(&self->runs);
    free(self);
}

void cairn_regions_tread(cairn_regions *self, const cairn_sonar_reading *reading) {
    label *labels = self->labels.items;
    cairn_cone_trace_body(&self->cone, reading, &self->frame);
    for (size_t i = 0; i < self->cone.sector_count; i++)
        for (uint32_t cell = self->cone.sector[i].first; cell < self->cone.sector[i].end; cell++) {
            labels[self->label_of[cell]].size -= self->label_of[cell] != TRODDEN;
            self->label_of[cell] = TRODDEN;
        }
}

/* Returns how many regions of several cells the runs reach into. */
static size_t count_inside(cairn_regions *self, const cairn_run *runs, size_t count) {
    label *labels = self->labels.items;
    size_t reached = 0;
    for (size_t i = 0; i < count; i++)
        for (uint32_t cell = runs[i].first; cell < runs[i].end; cell++) {
            label *own = &labels[self->label_of[cell]];
            if (own->size > 1)
                reached += own->inside++ == 0;
        }
    return reached;
}

/* A region that lies wholly inside keeps its label. There is room for the new ones. */
static void relabel(cairn_regions *self, uint32_t cell) {
    label *labels = self->labels.items, *own = &labels[self->label_of[cell]];
    if (own->inside == 0)
        return;
    if (own->heir == 0 && own->inside == own->size) {
        own->heir = self->label_of[cell];
    } else if (own->heir == 0) {
        own->heir = (uint32_t)self->labels.count++;
        labels[own->heir] = (label){.size = own->inside};
        own->size -= own->inside;
    }
    self->label_of[cell] = own->heir;
    if (--own->inside == 0)
        own->heir = 0;
}

static bool add_part(cairn_regions *self, const cairn_run *runs, size_t count) {
    cairn_run *kept = CAIRN_ARRAY_EXTEND(cairn_run, &self->runs, count);
    if (!kept ||
        !cairn_array_reserve(&self->labels, sizeof(label), count_inside(self, runs, count)))
        return false;
    memcpy(kept, runs, count * sizeof *runs);
    for (size_t i = 0; i < count; i++)
        for (uint32_t cell = runs[i].first; cell < runs[i].end; cell++)
            relabel(self, cell);
    return true;
}

cairn_status cairn_regions_add(cairn_regions *self, const cairn_sonar_reading *reading) {
    const cairn_cone *cone = &self->cone;
    cairn_cone_trace(&self->cone, reading, &self->frame);
    cairn_sonar_factor *added = CAIRN_ARRAY_EXTEND(cairn_sonar_factor, &self->readings, 1);
    if (!added)
        return CAIRN_NO_MEMORY;
    *added = (cairn_sonar_factor){.sector = (uint32_t)self->runs.count};
    added->arc = added->sector + (uint32_t)cone->sector_count;
    added->end = added->arc + (uint32_t)cone->arc_count;
    return add_part(self, cone->sector, cone->sector_count) &&
                   add_part(self, cone->arc, cone->arc_count)
               ? CAIRN_OK
               : CAIRN_NO_MEMORY;
}

/* Regions are numbered in the order of their first cells; `before` counts those before each cell.
 * A part holds a region if and only if it holds that cell, so a run of cells is a run of regions.
 */
static size_t number_regions(const cairn_regions *self, uint32_t *numbers, uint32_t *before,
                             uint32_t *region_of) {
    uint32_t count = 0;
    for (size_t cell = 0; cell < self->cell_count; cell++) {
        const uint32_t own = self->label_of[cell];
        before[cell] = count;
        if (own >= FIRST_LABEL && numbers[own] == 0)
            numbers[own] = ++count;
        region_of[cell] = own >= FIRST_LABEL ? numbers[own] - 1
                          : own == TRODDEN   ? CAIRN_TRODDEN
                                             : CAIRN_NO_REGION;
    }
    before[self->cell_count] = count;
    return count;
}

/* Writes from `count` on, dropping empty runs and joining those that meet. Returns the new count.
 */
static uint32_t translate(const cairn_run *cells, const cairn_run *end, const uint32_t *before,
                          cairn_run *regions, uint32_t count) {
    for (const uint32_t start = count; cells < end; cells++) {
        const cairn_run next = {before[cells->first], before[cells->end]};
        if (count > start && regions[count - 1].end == next.first)
            regions[count - 1].end = next.end;
        else if (next.first < next.end)
            regions[count++] = next;
    }
    return count;
}

static void wire(const cairn_regions *self, const uint32_t *before, cairn_sonar_network *network) {
    const cairn_sonar_factor *readings = self->readings.items;
    const cairn_run *cells = self->runs.items;
    uint32_t count = 0;
    for (size_t i = 0; i < self->readings.count; i++) {
        const cairn_run *arc = cells + readings[i].arc;
        cairn_sonar_factor *wired = &network->readings[i];
        wired->sector = count;
        wired->arc = translate(cells + readings[i].sector, arc, before, network->runs, count);
        wired->end = count =
            translate(arc, cells + readings[i].end, before, network->runs, wired->arc);
    }
}

cairn_status cairn_regions_connect(const cairn_regions *self, cairn_sonar_network *network,
                                   uint32_t *region_of) {
    *network = (cairn_sonar_network){.reading_count = self->readings.count};
    uint32_t *numbers = calloc(self->labels.count, sizeof *numbers);
    uint32_t *before = calloc(self->cell_count + 1, sizeof *before);
    cairn_status status = CAIRN_NO_MEMORY;
    if (numbers && before) {
        network->region_count = number_regions(self, numbers, before, region_of);
        status = cairn_sonar_network_allocate(network, self->runs.count);
    }
    if (status == CAIRN_OK)
        wire(self, before, network);
    free(numbers);
    free(before);
    return status;
}
