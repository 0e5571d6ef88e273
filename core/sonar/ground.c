#include "core/sonar/ground.h"

#include <math.h>
#include <stdlib.h>

#include "core/sonar/regions.h"

/* The exponential prior: P(free) = exp(-DENSITY * square metres). Walls are lines, so that would
 * overstate a coarse cell. */
#define DENSITY 5.0
#define MOST_IN_A_CELL 0.05
/* A cell in no arc has sent no echo. At the full density, any long sector would be thought blocked
 * before it was looked at, and halls would stay unknown. */
#define UNHEARD_SHARE 0.3

/* The linear prior: P(occupied) = min(p_min + k * square metres, p_max). The paper gives no k. */
#define LINEAR_SLOPE 0.5
#define LINEAR_MOST 0.8

/* Shares of the way from the usual prior to certainty. */
#define SUSPECTED 0.07F
#define WALL 0.17F

#define SUREST (1 - 1e-6F)

static double hazard_of(float probability) {
    return -log1pf(-probability);
}

/* A wall that another sensor has seen starts from that sensor's odds, not from the sonar's. */
static float with_evidence(float prior, float log_odds) {
    const double odds = log_odds > 0 ? cairn_odds(prior) + cairn_odds(CAIRN_SONAR_PRIOR) *
                                                               expm1f(fminf(log_odds, 12))
                                     : cairn_odds(prior) * expf(fmaxf(log_odds, -12));
    return (float)(odds / (1 + odds));
}

static void start_cells(cairn_sonar_ground *self, const cairn_sonar_reading *readings,
                        size_t count) {
    const double hazard = fmin(DENSITY * cairn_square(self->frame->resolution), MOST_IN_A_CELL);
    const bool linear = self->area_prior == CAIRN_AREA_LINEAR;
    self->usual = (float)(linear ? CAIRN_SONAR_PRIOR : -expm1(-hazard));
    const float unheard = linear ? self->usual : (float)-expm1(-hazard * UNHEARD_SHARE);
    for (size_t cell = 0; cell < self->cell_count; cell++)
        self->before[cell] = unheard;
    for (size_t i = 0; i < count; i++) {
        if (!readings[i].echo)
            continue;
        cairn_cone_trace(&self->cone, &readings[i], self->frame);
        for (const cairn_run *run = self->cone.arc; run < self->cone.arc + self->cone.arc_count;
             run++)
            for (uint32_t cell = run->first; cell < run->end; cell++)
                self->before[cell] = self->usual;
    }
    for (size_t cell = 0; cell < self->cell_count; cell++)
        if (!isnan(self->frame->values[cell]))
            self->before[cell] = with_evidence(self->before[cell], self->frame->values[cell]);
}

cairn_sonar_ground *cairn_sonar_ground_create(const cairn_raster *frame,
                                              cairn_area_prior area_prior,
                                              const cairn_sonar_reading *readings, size_t count) {
    cairn_sonar_ground *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->frame = frame;
    self->area_prior = area_prior;
    self->cell_count = frame->width * frame->height;
    self->before = calloc(self->cell_count, sizeof *self->before);
    self->now = calloc(self->cell_count, sizeof *self->now);
    self->region_of = calloc(self->cell_count, sizeof *self->region_of);
    self->walls_before = calloc(self->cell_count + 1, sizeof *self->walls_before);
    if (!self->before || !self->now || !self->region_of || !self->walls_before) {
        cairn_sonar_ground_destroy(self);
        return NULL;
    }
    start_cells(self, readings, count);
    return self;
}

void cairn_sonar_ground_destroy(cairn_sonar_ground *self) {
    if (!self)
        return;
    free(self->before);
    free(self->now);
    free(self->region_of);
    free(self->walls_before);
    free(self);
}

/* A region's cells. */
typedef struct {
    double hazard; /* Minus the log of the probability that all are free. */
    float greatest;
    uint32_t count;
} tally;

static double region_odds(const cairn_sonar_ground *self, tally cells) {
    if (self->area_prior == CAIRN_AREA_EXPONENTIAL)
        return expm1(fmin(cells.hazard, 30));
    const double area = cells.count * cairn_square(self->frame->resolution);
    return cairn_odds(fmin(CAIRN_SONAR_PRIOR + LINEAR_SLOPE * area, LINEAR_MOST)) *
           cairn_odds(cells.greatest) / cairn_odds(self->usual);
}

cairn_status cairn_sonar_ground_set_priors(const cairn_sonar_ground *self,
                                           cairn_sonar_network *network) {
    tally *regions = calloc(network->region_count + 1, sizeof *regions);
    if (!regions)
        return CAIRN_NO_MEMORY;
    for (size_t cell = 0; cell < self->cell_count; cell++) {
        if (self->region_of[cell] >= network->region_count)
            continue;
        tally *own = &regions[self->region_of[cell]];
        own->hazard += hazard_of(self->before[cell]);
        own->greatest = self->before[cell] > own->greatest ? self->before[cell] : own->greatest;
        own->count++;
    }
    for (size_t i = 0; i < network->region_count; i++)
        network->prior[i] = (float)log(region_odds(self, regions[i]));
    free(regions);
    return CAIRN_OK;
}

static float level(const cairn_sonar_ground *self, float share) {
    return self->usual + (1 - self->usual) * share;
}

/* A cell changes by its region's ratio of posterior to prior (section 4). With the exponential
 * prior that is exact, since a reading cannot tell a region's cells apart. */
void cairn_sonar_ground_update(cairn_sonar_ground *self, cairn_sonar_network *network) {
    float *ratios = network->posterior;
    for (size_t i = 0; i < network->region_count; i++)
        ratios[i] = (1 + expf(-network->prior[i])) / (1 + expf(fminf(-network->posterior[i], 50)));
    const float wall = level(self, WALL);
    for (size_t cell = 0; cell < self->cell_count; cell++) {
        const uint32_t region = self->region_of[cell];
        const float ratio = region == CAIRN_NO_REGION ? 1
                            : region == CAIRN_TRODDEN ? 0
                                                      : ratios[region];
        const float now = self->before[cell] * ratio;
        self->now[cell] = now < SUREST ? now : SUREST;
        self->walls_before[cell + 1] = self->walls_before[cell] + (now > wall);
    }
}

bool cairn_sonar_ground_blocks(cairn_sonar_ground *self, const cairn_sonar_reading *reading) {
    cairn_cone_trace(&self->cone, reading, self->frame);
    for (size_t i = 0; i < self->cone.sector_count; i++)
        if (self->walls_before[self->cone.sector[i].end] >
            self->walls_before[self->cone.sector[i].first])
            return true;
    return false;
}

double cairn_sonar_ground_clear_range(cairn_sonar_ground *self,
                                      const cairn_sonar_reading *reading) {
    const float suspected = level(self, SUSPECTED);
    double least = cairn_square(reading->range);
    cairn_cone_trace(&self->cone, reading, self->frame);
    for (size_t i = 0; i < self->cone.sector_count; i++)
        for (uint32_t cell = self->cone.sector[i].first; cell < self->cone.sector[i].end; cell++) {
            if (self->now[cell] <= suspected)
                continue;
            const cairn_point place = cairn_raster_centre(self->frame, cell);
            least = fmin(least, cairn_square(place.x - reading->apex.x) +
                                    cairn_square(place.y - reading->apex.y));
        }
    return sqrt(least) - self->frame->resolution;
}

/* It stops at a probability too small to matter. */
static double all_free(const cairn_sonar_ground *self, const cairn_run *runs, size_t count) {
    double product = 1;
    for (size_t i = 0; i < count && product > 1e-9; i++)
        for (uint32_t cell = runs[i].first; cell < runs[i].end; cell++)
            product *= 1 - self->now[cell];
    return product;
}

double cairn_sonar_ground_judge(cairn_sonar_ground *self, const cairn_sonar_reading *reading,
                                cairn_sonar_likelihood likelihood) {
    const cairn_cone *cone = &self->cone;
    cairn_cone_trace(&self->cone, reading, self->frame);
    return cairn_sonar_dropout(likelihood, all_free(self, cone->sector, cone->sector_count),
                               all_free(self, cone->arc, cone->arc_count));
}

float cairn_sonar_ground_evidence(const cairn_sonar_ground *self, size_t cell) {
    return logf((float)(cairn_odds(self->now[cell]) / cairn_odds(self->before[cell])));
}
