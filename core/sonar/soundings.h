/* One rover's sonar readings, in time order, less those that only repeat another.
 *
 * They are kept in pages that each know the ground that they touch. Copies are cheap, and share
 * their pages (see core/base/tiles.h). */
#ifndef CAIRN_SONAR_SOUNDINGS_H
#define CAIRN_SONAR_SOUNDINGS_H

#include <stddef.h>

#include "core/base/status.h"
#include "core/sonar/reading.h"

enum {
    CAIRN_SONAR_SENSORS = 64,
    CAIRN_PAGE_READINGS = 128,
    CAIRN_PAGE_LIMIT = 16384,
    /* A sensor that stays put is heard once at each range, and at this many ranges. */
    CAIRN_RANGES_AT_A_SPOT = 8,
};

typedef struct {
    cairn_box bounds;
    uint64_t hash; /* Of its readings. */
    size_t count;
    cairn_sonar_reading readings[CAIRN_PAGE_READINGS];
} cairn_sonar_page;

typedef struct cairn_soundings cairn_soundings;

/* The side of the cells on which sonar is solved, for a map of this resolution: a whole number of
 * the map's, since no sonar can tell finer ones apart. */
double cairn_sonar_cell(double resolution);

/* These return NULL when out of memory; load also for bytes that save did not write. */
cairn_soundings *cairn_soundings_create(double resolution);
cairn_soundings *cairn_soundings_copy(const cairn_soundings *source);
cairn_soundings *cairn_soundings_load(const void *bytes, size_t size);

void cairn_soundings_destroy(cairn_soundings *self);

/* The range is positive and finite, and the sensor below CAIRN_SONAR_SENSORS. With
 * CAIRN_OVER_LIMIT the reading is left off, and counted. */
cairn_status cairn_soundings_add(cairn_soundings *self, const cairn_sonar_reading *reading);

size_t cairn_soundings_page_count(const cairn_soundings *self);
const cairn_sonar_page *cairn_soundings_page(const cairn_soundings *self, size_t index);
uint64_t cairn_soundings_left_off(const cairn_soundings *self);

/* Writes saved_size bytes, which only the same build can load. */
size_t cairn_soundings_saved_size(const cairn_soundings *self);
void cairn_soundings_save(const cairn_soundings *self, void *bytes);

/* Finds which kept reading stands for each of a rover's readings, taken in time order. Start from
 * {0}. */
typedef struct {
    size_t place;
    size_t latest[CAIRN_SONAR_SENSORS][CAIRN_RANGES_AT_A_SPOT]; /* Places plus one. */
} cairn_soundings_cursor;

/* Gives the place of the reading itself, or of the one that it repeats, counting
 * CAIRN_PAGE_READINGS for each page before it. False if there is neither. */
bool cairn_soundings_find(const cairn_soundings *self, cairn_soundings_cursor *cursor,
                          const cairn_sonar_reading *reading, size_t *place);

#endif
