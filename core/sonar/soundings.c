#include "core/sonar/soundings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/tiles.h"
#include "core/sonar/cone.h"

#define FINEST_CELL 0.039 /* metres */
#define FARTHEST_CELL 1e8
/* In cells. A page is closed early rather than span a jump in the rover's position. */
#define WIDEST_PAGE (3.0 * CAIRN_CONE_REACH)

/* Where a sensor last came to be, and what it has heard from there. */
typedef struct {
    cairn_sonar_reading first;
    size_t count;
    float heard[CAIRN_RANGES_AT_A_SPOT];
} spot;

struct cairn_soundings {
    double cell;
    uint64_t left_off;
    spot spots[CAIRN_SONAR_SENSORS];
    cairn_tiles *pages;
};

double cairn_sonar_cell(double resolution) {
    while (resolution < FINEST_CELL)
        resolution *= 2;
    return resolution;
}

/* Takes over `pages`, which may be NULL after a failure. */
static cairn_soundings *adopt(const void *shape, cairn_tiles *pages) {
    cairn_soundings *self = pages ? malloc(sizeof *self) : NULL;
    if (!self) {
        cairn_tiles_destroy(pages);
        return NULL;
    }
    memcpy(self, shape, sizeof *self);
    self->pages = pages;
    return self;
}

static cairn_tiles *no_pages(void) {
    return cairn_tiles_create(sizeof(cairn_sonar_page), CAIRN_PAGE_LIMIT);
}

cairn_soundings *cairn_soundings_create(double resolution) {
    return adopt(&(cairn_soundings){.cell = cairn_sonar_cell(resolution)}, no_pages());
}

cairn_soundings *cairn_soundings_copy(const cairn_soundings *source) {
    return adopt(source, cairn_tiles_copy(source->pages));
}

void cairn_soundings_destroy(cairn_soundings *self) {
    if (self)
        cairn_tiles_destroy(self->pages);
    free(self);
}

size_t cairn_soundings_page_count(const cairn_soundings *self) {
    return cairn_tiles_count(self->pages);
}

static cairn_tile_key key_of(size_t page) {
    return (cairn_tile_key){0, (int32_t)page};
}

const cairn_sonar_page *cairn_soundings_page(const cairn_soundings *self, size_t index) {
    return cairn_tiles_find(self->pages, key_of(index));
}

uint64_t cairn_soundings_left_off(const cairn_soundings *self) {
    return self->left_off;
}

/* It has moved less than a cell, and turned less than a quarter of its beam or a cell at its end.
 */
static bool stays_put(const cairn_sonar_reading *from, const cairn_sonar_reading *to, double cell) {
    return cairn_distance(from->apex, to->apex) < cell &&
           fabs(cairn_angle_wrap((double)to->theta - from->theta)) <
               fmax(to->beam / 4, cell / fmax(to->range, CAIRN_CONE_REACH * cell / 4));
}

static float heard_by(const cairn_sonar_reading *reading) {
    return reading->echo ? reading->range : -reading->range;
}

static bool same_range(float a, float b, double cell) {
    return fabsf(a - b) < cell;
}

/* Copies of one reading are not independent, and would make its error certain. */
static bool is_news(spot *place, const cairn_sonar_reading *reading, double cell) {
    if (place->count == 0 || !stays_put(&place->first, reading, cell))
        *place = (spot){.first = *reading};
    for (size_t i = 0; i < place->count; i++)
        if (same_range(place->heard[i], heard_by(reading), cell))
            return false;
    if (place->count == CAIRN_RANGES_AT_A_SPOT)
        return false;
    place->heard[place->count++] = heard_by(reading);
    return true;
}

static uint64_t add_to_hash(uint64_t hash, const cairn_sonar_reading *reading) {
    const double numbers[] = {reading->apex.x, reading->apex.y, reading->theta,
                              reading->beam,   reading->body_x, reading->body_y,
                              reading->radius, reading->sensor, heard_by(reading)};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        hash = cairn_hash_add_number(hash, numbers[i]);
    return cairn_hash_add(hash, (uint64_t)reading->t);
}

static bool fits_a_page(cairn_box box, double cell) {
    return fmax(box.x_max - box.x_min, box.y_max - box.y_min) <= WIDEST_PAGE * cell &&
           fmax(fabs(box.x_min), fabs(box.y_min)) <= FARTHEST_CELL * cell;
}

static cairn_status append(cairn_soundings *self, const cairn_sonar_reading *reading) {
    const cairn_box bounds = cairn_cone_bounds(reading, self->cell);
    if (!fits_a_page(bounds, self->cell))
        return CAIRN_OVER_LIMIT;
    const size_t count = cairn_soundings_page_count(self);
    const cairn_sonar_page *last = count ? cairn_soundings_page(self, count - 1) : NULL;
    const bool has_room = last && last->count < CAIRN_PAGE_READINGS &&
                          fits_a_page(cairn_box_union(last->bounds, bounds), self->cell);
    void *content;
    const cairn_status status = cairn_tiles_edit(self->pages, key_of(count - has_room), &content);
    if (status != CAIRN_OK)
        return status;
    cairn_sonar_page *page = content;
    page->bounds = has_room ? cairn_box_union(page->bounds, bounds) : bounds;
    page->hash = add_to_hash(page->hash, reading);
    page->readings[page->count++] = *reading;
    return CAIRN_OK;
}

cairn_status cairn_soundings_add(cairn_soundings *self, const cairn_sonar_reading *reading) {
    if (!is_news(&self->spots[reading->sensor], reading, self->cell))
        return CAIRN_OK;
    const cairn_status status = append(self, reading);
    self->left_off += status == CAIRN_OVER_LIMIT;
    return status;
}

size_t cairn_soundings_saved_size(const cairn_soundings *self) {
    return sizeof *self + cairn_soundings_page_count(self) * sizeof(cairn_sonar_page);
}

void cairn_soundings_save(const cairn_soundings *self, void *bytes) {
    memcpy(bytes, self, sizeof *self);
    for (size_t i = 0; i < cairn_soundings_page_count(self); i++)
        memcpy((char *)bytes + sizeof *self + i * sizeof(cairn_sonar_page),
               cairn_soundings_page(self, i), sizeof(cairn_sonar_page));
}

cairn_soundings *cairn_soundings_load(const void *bytes, size_t size) {
    const size_t head = sizeof(cairn_soundings), each = sizeof(cairn_sonar_page);
    if (size < head || (size - head) % each != 0)
        return NULL;
    cairn_soundings *self = adopt(bytes, no_pages());
    for (size_t i = 0; self && i < (size - head) / each; i++) {
        void *page;
        if (cairn_tiles_edit(self->pages, key_of(i), &page) != CAIRN_OK) {
            cairn_soundings_destroy(self);
            return NULL;
        }
        memcpy(page, (const char *)bytes + head + i * each, each);
    }
    return self;
}

/* NULL for the places that a page has left empty. */
static const cairn_sonar_reading *reading_at(const cairn_soundings *self, size_t place) {
    const cairn_sonar_page *page = cairn_soundings_page(self, place / CAIRN_PAGE_READINGS);
    const size_t offset = place % CAIRN_PAGE_READINGS;
    return offset < page->count ? &page->readings[offset] : NULL;
}

static void pass_until(const cairn_soundings *self, cairn_soundings_cursor *cursor, cairn_time t) {
    const size_t end = cairn_soundings_page_count(self) * CAIRN_PAGE_READINGS;
    for (; cursor->place < end; cursor->place++) {
        const cairn_sonar_reading *passed = reading_at(self, cursor->place);
        if (!passed)
            continue;
        if (passed->t > t)
            return;
        size_t *latest = cursor->latest[passed->sensor];
        memmove(latest + 1, latest, (CAIRN_RANGES_AT_A_SPOT - 1) * sizeof *latest);
        latest[0] = cursor->place + 1;
    }
}

bool cairn_soundings_find(const cairn_soundings *self, cairn_soundings_cursor *cursor,
                          const cairn_sonar_reading *reading, size_t *place) {
    pass_until(self, cursor, reading->t);
    const size_t *latest = cursor->latest[reading->sensor];
    for (int i = 0; i < CAIRN_RANGES_AT_A_SPOT && latest[i] > 0; i++) {
        *place = latest[i] - 1;
        const cairn_sonar_reading *kept = reading_at(self, *place);
        /* Each is within a cell of the spot, so they are within two of each other. */
        if (same_range(heard_by(kept), heard_by(reading), self->cell) &&
            cairn_distance(kept->apex, reading->apex) < 2 * self->cell)
            return true;
    }
    return false;
}
