/* The scanner's beam model. */
#include "core/occupancy/scan.h"

#include <math.h>
#include <stdlib.h>

#include "core/occupancy/fan.h"

/* Log-odds in CELL_UNITs. One echo marks a cell and two passes clear it, so that sparse logs map.
 * An echo outweighs two passes, because a wall fills only part of its cell and beams graze it. */
enum {
    ECHO = 1800,
    PASS = -750,
    /* Dark, shiny and glass walls give no echo either, so a missing one is weak evidence. */
    PASS_WITHOUT_ECHO = -200,
};

_Static_assert(ECHO % 2 == 0 && PASS % 2 == 0 && PASS_WITHOUT_ECHO % 2 == 0, "see fan.h");

#define REACH_WITHOUT_ECHO 8.0 /* metres */
#define LONGEST_BEAM 4096.0    /* cells */

static bool is_echo(const cairn_scan *scan, size_t beam) {
    const double range = scan->ranges[beam];
    return range > 0 && range >= scan->min && range < scan->max;
}

/* A lone missing echo between two echoes is a dropout, not a gap in the wall. */
static bool is_open_space(const cairn_scan *scan, size_t beam) {
    return scan->ranges[beam] >= scan->max && !(beam > 0 && is_echo(scan, beam - 1) &&
                                                beam + 1 < scan->count && is_echo(scan, beam + 1));
}

static cairn_point direction_at(double angle) {
    return (cairn_point){cos(angle), sin(angle)};
}

/* Far quicker than a sine and a cosine for each beam, and its error grows by only a rounding a
 * turn. */
static cairn_point turned(cairn_point direction, cairn_point by) {
    return (cairn_point){direction.x * by.x - direction.y * by.y,
                         direction.x * by.y + direction.y * by.x};
}

/* It ends a cell short, where range noise would wear the wall away. */
static cairn_ray ray_towards(cairn_point direction, double length) {
    return cairn_fan_ray(direction, length - 1 < LONGEST_BEAM ? length - 1 : LONGEST_BEAM);
}

/* One scan's insertion. */
typedef struct {
    const cairn_scan *scan;
    double resolution;
    cairn_point sensor;      /* In cells. */
    cairn_point first, turn; /* The first beam's direction, and the turn to each next one. */
    cairn_ray *rays;         /* Room for every beam's. */
    cairn_fan *fan;
} insertion;

static void insert_echoes(const insertion *self) {
    size_t count = 0;
    cairn_point direction = self->first;
    for (size_t beam = 0; beam < self->scan->count;
         beam++, direction = turned(direction, self->turn)) {
        if (!is_echo(self->scan, beam))
            continue;
        const double length = self->scan->ranges[beam] / self->resolution;
        const cairn_point end = {self->sensor.x + length * direction.x,
                                 self->sensor.y + length * direction.y};
        if (length <= LONGEST_BEAM)
            cairn_fan_mark(self->fan, end, ECHO);
        self->rays[count++] = ray_towards(direction, length);
    }
    cairn_fan_pass(self->fan, self->rays, count, (cairn_passage){PASS, false});
}

/* No echo may be a wall's doing, and then nothing behind it was seen. */
static void insert_open_space(const insertion *self) {
    const double length = fmin(self->scan->max, REACH_WITHOUT_ECHO) / self->resolution;
    size_t count = 0;
    cairn_point direction = self->first;
    for (size_t beam = 0; beam < self->scan->count;
         beam++, direction = turned(direction, self->turn))
        if (is_open_space(self->scan, beam))
            self->rays[count++] = ray_towards(direction, length);
    cairn_fan_pass(self->fan, self->rays, count, (cairn_passage){PASS_WITHOUT_ECHO, true});
}

cairn_status cairn_scan_insert(cairn_evidence_grid *self, const cairn_scan *scan) {
    cairn_fan fan;
    const insertion work = {scan,
                            self->resolution,
                            {scan->sensor.x / self->resolution, scan->sensor.y / self->resolution},
                            direction_at(scan->sensor.theta + scan->start),
                            direction_at(scan->step),
                            calloc(scan->count + 1, sizeof(cairn_ray)),
                            &fan};
    if (!work.rays)
        return CAIRN_NO_MEMORY;
    evidence_tile *home = cairn_fan_open(&fan, self->tiles, work.sensor);
    if (home) {
        /* The strongest evidence goes first, since a cell takes only the first update of a scan. */
        insert_echoes(&work);
        insert_open_space(&work);
        cairn_fan_close(&fan);
        home->readings += fan.status == CAIRN_OK;
    }
    free(work.rays);
    self->readings_left_off += fan.status == CAIRN_OVER_LIMIT;
    return fan.status;
}
