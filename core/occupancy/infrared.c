#include "core/occupancy/infrared.h"

#include <math.h>
#include <stdlib.h>

#include "core/occupancy/cells.h"

/* Section 4.1's base likelihood. Section 5's 0.2 would make far readings count backwards. */
#define BASE_RELIABILITY 0.5
/* Short of 1, or one reading would settle a cell for ever. */
#define BEST_RELIABILITY 0.98
#define SUREST 6.0 /* log-odds */

#define RANGE_SIGMA 0.03 /* m */
/* A vaguer position than this many metres would only smear the map. */
#define WIDEST_SPREAD 0.5
#define WIDEST_UPDATE 512.0 /* cells */
#define LEAST_WEIGHT 0.02
#define LEAST_WEIGHT_SIGMAS 2.1 /* A normal error passes this less often than that. */

/* A confirmed echo this likely to lie in a cell holds it: see update_cell. */
#define HOLDING_WEIGHT 0.3
#define HELD_AT_LEAST 0.3

/* What a pass counts for in a held cell: while an obstacle there is in doubt, and once it is not.
 */
#define DOUBTFUL_PASS_SHARE 0.25
#define HELD_PASS_SHARE 0.05

cairn_infrared_calibration cairn_infrared_calibration_of_paper(void) {
    return (cairn_infrared_calibration){56.61, -0.07544, 7.933};
}

double cairn_infrared_metres(cairn_infrared_calibration calibration, double raw) {
    if (!isfinite(raw))
        return raw;
    return raw + calibration.c > 0 ? (calibration.a + calibration.b * raw) / (raw + calibration.c)
                                   : INFINITY;
}

double cairn_infrared_reliability(double distance, double max) {
    const double closeness = fmax(0, 1 - cairn_square(distance / max));
    return fmin(BASE_RELIABILITY + (1 - BASE_RELIABILITY) * cairn_square(closeness),
                BEST_RELIABILITY);
}

double cairn_infrared_posterior(double prior, double reliability, bool seen) {
    const double if_there = seen ? reliability : 1 - reliability;
    return if_there * prior / (if_there * prior + (1 - if_there) * (1 - prior));
}

/* What one reading says about one cell. */
typedef struct {
    double echo, pass; /* The probabilities that the beam ended in it, and that it went through. */
    double arc;        /* That the echo's arc runs through it, on the axis or not. */
    double reliability;
    double say; /* Its weight in the pool. */
} opinion;

/* The probability that a normal error is below `margin`. */
static double within(double margin, double sigma) {
    return erfc(-margin / (sigma * sqrt(2))) / 2;
}

/* A reading, with the directions that every cell needs. */
typedef struct {
    const cairn_infrared_reading *reading;
    cairn_point axis, edge; /* Of length 1: the one on the map, the other from the axis. */
} aim;

static aim aim_of(const cairn_infrared_reading *reading) {
    const double half_beam = fmin(reading->beam / 2, CAIRN_PI);
    return (aim){reading,
                 {cos(reading->sensor.theta), sin(reading->sensor.theta)},
                 {cos(half_beam), sin(half_beam)}};
}

static opinion opinion_of(const aim *beam, cairn_point centre, double half_cell, double spread) {
    const cairn_infrared_reading *reading = beam->reading;
    const double east = centre.x - reading->sensor.x, north = centre.y - reading->sensor.y;
    const double ahead = east * beam->axis.x + north * beam->axis.y;
    const double aside = fabs(north * beam->axis.x - east * beam->axis.y);
    const double past_edge = aside * beam->edge.x - ahead * beam->edge.y;
    /* Most cells of the bounding box are far from the beam. */
    if (past_edge > half_cell + LEAST_WEIGHT_SIGMAS * spread)
        return (opinion){0};
    const double distance = sqrt(ahead * ahead + aside * aside), off_axis = atan2(aside, ahead);
    const double beside = off_axis - reading->beam / 2 > CAIRN_PI / 2 ? distance : past_edge;
    const double touched = beside > 0 ? within(half_cell - beside, spread) : 1;
    if (touched < LEAST_WEIGHT || distance > reading->max + half_cell)
        return (opinion){0};

    const bool has_echo = reading->range < reading->max;
    const double pass = has_echo ? within(reading->range - distance - half_cell, spread) : 1;
    const double reached = has_echo ? within(reading->range - distance + half_cell, spread) : 1;
    /* A narrow beam's one echo lies on its axis more often than at its edge. */
    const double on_axis =
        within(half_cell - (ahead > 0 ? aside : distance) + distance * reading->beam / 4, spread);
    /* Against the likeliest cell's share, so that cells smaller than the spread are still marked.
     */
    const double best_share = 2 * within(half_cell, spread) - 1;
    const double at_range = reading->confirmed ? fmin(1 - pass, (reached - pass) / best_share) : 0;
    return (opinion){.echo = at_range * on_axis,
                     .arc = at_range * touched,
                     .pass = pass * touched,
                     .reliability = cairn_infrared_reliability(distance, reading->max),
                     .say = touched *
                            exp(-cairn_square(fmin(off_axis / fmax(reading->beam, 0.01), 3)))};
}

static double log_odds(double probability) {
    return log(probability / (1 - probability));
}

static double probability_in(uint16_t cell) {
    const int evidence = cell ? (cell & CELL_VALUE) - CELL_EVEN : 0;
    return 1 / (1 + exp(-log_odds(CAIRN_INFRARED_PRIOR) - (double)evidence / CELL_UNIT));
}

/* An obstacle fills only part of a cell, and beams go through the rest. So a cell with a confirmed
 * echo is flagged as *held*: it is likelier than the prior, and passes count for little. */
static void update_cell(uint16_t *cell, uint16_t *certainty, const opinion *opinions,
                        size_t count) {
    double before = probability_in(*cell), pooled = 0, says = 0;
    bool held = *cell & CELL_FLAG;
    for (size_t i = 0; i < count; i++)
        if (opinions[i].arc > HOLDING_WEIGHT) {
            held = true;
            before = fmax(before, HELD_AT_LEAST);
        }
    const double pass_share = !held ? 1 : before < 0.5 ? DOUBTFUL_PASS_SHARE : HELD_PASS_SHARE;
    for (const opinion *next = opinions; next < opinions + count; next++) {
        const double if_seen = cairn_infrared_posterior(before, next->reliability, true);
        const double if_unseen = cairn_infrared_posterior(before, next->reliability, false);
        pooled += next->say * (before + next->echo * (if_seen - before) +
                               next->pass * pass_share * (if_unseen - before));
        says += next->say;
    }
    const double after = cairn_clamp(log_odds(pooled / says), -SUREST, SUREST);
    const long evidence = lround((after - log_odds(CAIRN_INFRARED_PRIOR)) * CELL_UNIT);
    const long sureness = CELL_EVEN + lround(fabs(after) * CELL_UNIT);
    *cell =
        (uint16_t)((CELL_EVEN + evidence) | (held && evidence > -CELL_UNIT / 4 ? CELL_FLAG : 0));
    *certainty = (uint16_t)(sureness > *certainty ? sureness : *certainty);
}

enum { POOL_LIMIT = 16 };

typedef struct {
    cairn_infrared_map map;
    const cairn_infrared_reading *readings;
    const aim *aims;
    size_t count;
    double spread;
} insertion;

static cairn_status open_tile(cairn_evidence_grid *grid, int64_t column, int64_t row,
                              evidence_tile **tile) {
    void *content = NULL;
    const cairn_status status = cairn_tiles_edit(grid->tiles, tile_of(column, row), &content);
    *tile = content;
    return status;
}

static cairn_status visit_cell(const insertion *self, int64_t column, int64_t row) {
    const double size = self->map.evidence->resolution;
    const cairn_point centre = {((double)column + 0.5) * size, ((double)row + 0.5) * size};
    opinion opinions[POOL_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < self->count && count < POOL_LIMIT; i++) {
        opinions[count] = opinion_of(&self->aims[i], centre, size / 2, self->spread);
        count += opinions[count].arc + opinions[count].pass > LEAST_WEIGHT;
    }
    if (count == 0)
        return CAIRN_OK;
    evidence_tile *evidence, *certainty;
    cairn_status status = open_tile(self->map.evidence, column, row, &evidence);
    if (status == CAIRN_OK)
        status = open_tile(self->map.certainty, column, row, &certainty);
    if (status == CAIRN_OK)
        update_cell(cell_in(evidence, column, row), cell_in(certainty, column, row), opinions,
                    count);
    return status;
}

static cairn_box bounds_of(const cairn_infrared_reading *reading, double margin) {
    const cairn_point from = cairn_position(reading->sensor);
    const double reach = fmin(reading->range, reading->max);
    /* The beam's end lies within this of the end of its axis. */
    const double width = reach * fmin(reading->beam / 2, 2);
    return cairn_box_union(
        cairn_box_around(from, margin),
        cairn_box_around(cairn_point_along(from, reading->sensor.theta, reach), margin + width));
}

static cairn_status visit_cells(const insertion *self) {
    const double size = self->map.evidence->resolution, margin = size + 2 * self->spread;
    const cairn_point from = cairn_position(self->readings->sensor);
    if (!(fabs(from.x) + fabs(from.y) < FARTHEST_CELL * size))
        return CAIRN_OVER_LIMIT;
    cairn_box box = bounds_of(self->readings, margin);
    for (size_t i = 1; i < self->count; i++)
        box = cairn_box_union(box, bounds_of(&self->readings[i], margin));
    box = cairn_box_overlap(box, cairn_box_around(from, WIDEST_UPDATE / 2 * size));

    evidence_tile *home;
    cairn_status status = open_tile(self->map.evidence, (int64_t)floor(from.x / size),
                                    (int64_t)floor(from.y / size), &home);
    for (int64_t row = (int64_t)floor(box.y_min / size);
         status == CAIRN_OK && (double)row * size < box.y_max; row++)
        for (int64_t column = (int64_t)floor(box.x_min / size);
             status == CAIRN_OK && (double)column * size < box.x_max; column++)
            status = visit_cell(self, column, row);
    if (status == CAIRN_OK)
        home->readings += (uint32_t)self->count;
    return status;
}

cairn_status cairn_infrared_insert(cairn_infrared_map map, const cairn_infrared_reading *readings,
                                   size_t count, double sigma) {
    aim *aims = calloc(count + 1, sizeof *aims);
    if (!aims)
        return CAIRN_NO_MEMORY;
    for (size_t i = 0; i < count; i++)
        aims[i] = aim_of(&readings[i]);
    const double spread = hypot(fmin(sigma, WIDEST_SPREAD), RANGE_SIGMA);
    const cairn_status status =
        count > 0 ? visit_cells(&(insertion){map, readings, aims, count, spread}) : CAIRN_OK;
    free(aims);
    if (status == CAIRN_OVER_LIMIT)
        map.evidence->readings_left_off += count;
    return status;
}
