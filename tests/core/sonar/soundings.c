#include "core/sonar/soundings.h"

#include <stdlib.h>

#include "core/sonar/cone.h"
#include "core/sonar/thinning.h"
#include "tests/core/sonar/hall.h"
#include "tests/unit/unit.h"

static cairn_time clock_now;

static size_t kept(const cairn_soundings *self) {
    size_t count = 0;
    for (size_t i = 0; i < cairn_soundings_page_count(self); i++)
        count += cairn_soundings_page(self, i)->count;
    return count;
}

static cairn_sonar_reading add(cairn_soundings *self, double x, double theta, double range) {
    cairn_sonar_reading reading = reading_from(x, 0, theta, range);
    reading.t = ++clock_now;
    ASSERT(cairn_soundings_add(self, &reading) == CAIRN_OK);
    return reading;
}

TEST(a_reading_is_new_once_it_has_moved_turned_or_changed) {
    cairn_soundings *self = cairn_soundings_create(0.1);
    for (int i = 0; i < 100; i++)
        add(self, noise(0.005), noise(0.005), 2 + noise(0.01));
    ASSERT(kept(self) == 1);
    add(self, 0, 0, 2.2);
    add(self, 0, 0.15, 2.2);
    add(self, 0.12, 0.15, 2.2);
    ASSERT(kept(self) == 4);
    cairn_soundings_destroy(self);
}

TEST(a_parked_sensor_that_flickers_is_heard_once_at_each_range) {
    cairn_soundings *self = cairn_soundings_create(0.1);
    cairn_sonar_reading readings[90];
    for (int i = 0; i < LENGTH(readings); i++)
        readings[i] = add(self, 0, 0, (double[]){1, 3, HEARING}[i % 3]);
    ASSERT(kept(self) == 3);
    static cairn_soundings_cursor cursor;
    for (int i = 0; i < LENGTH(readings); i++) {
        size_t place;
        ASSERT(cairn_soundings_find(self, &cursor, &readings[i], &place) && place == (size_t)i % 3);
    }
    for (int i = 0; i < 500; i++)
        add(self, 0, 0, uniform(0.2, 5));
    ASSERT(kept(self) == CAIRN_RANGES_AT_A_SPOT);
    cairn_soundings_destroy(self);
}

TEST(a_copy_and_a_saved_one_go_on_as_the_original_does) {
    cairn_soundings *all[3] = {cairn_soundings_create(0.05)};
    for (int i = 0; i < 300; i++)
        add(all[0], i * 0.1, 0, 1);
    const size_t size = cairn_soundings_saved_size(all[0]);
    void *bytes = malloc(size);
    cairn_soundings_save(all[0], bytes);
    all[1] = cairn_soundings_copy(all[0]);
    all[2] = cairn_soundings_load(bytes, size);
    ASSERT(!cairn_soundings_load(bytes, size - 1));
    for (int i = 0; i < 3; i++) {
        clock_now = 1000;
        add(all[i], 29.9, 0, 1);
        add(all[i], 30, 0, 1);
        ASSERT(kept(all[i]) == 301);
        ASSERT(cairn_soundings_page(all[i], 2)->hash == cairn_soundings_page(all[0], 2)->hash);
    }
    for (int i = 0; i < 3; i++)
        cairn_soundings_destroy(all[i]);
    free(bytes);
}

TEST(a_reading_beyond_any_map_is_counted_and_left_off) {
    cairn_soundings *self = cairn_soundings_create(0.05);
    cairn_sonar_reading far = reading_from(1e12, 0, 0, 1);
    ASSERT(cairn_soundings_add(self, &far) == CAIRN_OVER_LIMIT);
    ASSERT(kept(self) == 0 && cairn_soundings_left_off(self) == 1);
    cairn_soundings_destroy(self);
}

TEST(thinning_keeps_to_its_budget_and_forgets_no_ground) {
    enum { SELDOM = 50, COUNT = 5000 };
    static cairn_sonar_reading readings[COUNT];
    for (int i = 0; i < COUNT; i++) {
        readings[i] = i < SELDOM ? reading_from(2 + i, 0, 0, 2)
                                 : reading_from(uniform(0, 1), 0, uniform(0, 1), 2);
        readings[i].t = i;
    }
    const double each = cairn_cone_load(&readings[0], 0.1);
    size_t used;
    ASSERT(cairn_sonar_thin(readings, COUNT, 0.1, 500.5 * each, &used) == CAIRN_OK);
    ASSERT(used > 490 && used <= 500);
    ASSERT(readings[SELDOM - 1].t == SELDOM - 1 && readings[used - 1].t == COUNT - 1);
    for (size_t i = 1; i < used; i++)
        ASSERT(readings[i].t > readings[i - 1].t);
}
