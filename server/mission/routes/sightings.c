#include "server/mission/routes/sightings.h"

#include <math.h>

double landmark_reach(const rover_description *rover) {
    double reach = 0;
    for (size_t i = 0; i < rover->sensor_count; i++)
        if (rover->sensors[i].kind == SENSOR_LANDMARKS)
            reach = fmax(reach, rover->sensors[i].max);
    return reach;
}

cairn_landmark_sensor landmark_sensor_of(const sensor_description *sensor) {
    return (cairn_landmark_sensor){.mount = sensor->mount,
                                   .beam = sensor->beam,
                                   .min = sensor->min,
                                   .max = sensor->max,
                                   .sigma_range = sensor->sigma_range,
                                   .sigma_bearing = sensor->sigma_bearing};
}

static const sensor_description *landmark_sensor_named(const rover_description *rover,
                                                       const char *name) {
    const sensor_description *found = rover_sensor(rover, name);
    return found && found->kind == SENSOR_LANDMARKS ? found : NULL;
}

static bool add_entry(cairn_view *view, const record *source, const record_entry *entry,
                      const rover_description *rover, const cairn_expectation *expected) {
    const sensor_description *described =
        entry->member == MEMBER_LANDMARKS ? landmark_sensor_named(rover, entry->name) : NULL;
    if (!described)
        return false;
    const cairn_landmark_sensor sensor = landmark_sensor_of(described);
    const double *numbers = record_entry_numbers(source, entry);
    for (size_t i = 0; i + 1 < entry->count; i += 2)
        cairn_view_add(view, &sensor, numbers[i], numbers[i + 1], expected);
    return true;
}

bool view_of(const instant *now, const rover_description *rover, const cairn_expectation *expected,
             cairn_view *view) {
    bool reported = false;
    view->count = view->offered = 0;
    for (size_t r = 0; r < now->count; r++) {
        const record *source = instant_record(now, r);
        for (size_t i = 0; i < record_entry_count(source); i++)
            reported |= add_entry(view, source, record_entry_at(source, i), rover, expected);
    }
    return reported;
}
