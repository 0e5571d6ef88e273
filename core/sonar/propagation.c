/* With w = 1 / P(region free), leaving the reading itself out, its message to any of its regions is
 * -log(1 + b w) in log-odds, where b is one number for the sector and one for the arc. Regions come
 * in runs, so each step works on a block of consecutive ones. */
#include "core/sonar/propagation.h"

#include <stdlib.h>

#include "core/base/lanes.h"

/* Log-odds are held within these while they are multiplied. Below the first, w counts as 1. */
#define SURELY_FREE (-14.0F)
#define SURELY_OCCUPIED 14.0F

/* Up to LANES regions: the first one's number times LANES, plus their count less one. */
typedef uint32_t block;

typedef struct {
    size_t sector, arc, end;
} block_range;

typedef struct {
    cairn_sonar_network *network;
    block_range *readings;
    block *blocks;
    float *messages; /* LANES for each block. */
    float *weights;  /* The same, for the reading in hand. */
    uint32_t *live;
} propagation;

/* Returns how many blocks there then are. `blocks` is NULL to count only. */
static size_t cut_runs(const cairn_run *run, const cairn_run *end, block *blocks, size_t count) {
    for (; run < end; run++)
        for (uint32_t first = run->first; first < run->end; first += LANES, count++)
            if (blocks)
                blocks[count] =
                    first * LANES + (run->end - first < LANES ? run->end - first : LANES) - 1;
    return count;
}

static size_t cut_readings(propagation *self, size_t *widest) {
    const cairn_sonar_network *network = self->network;
    size_t count = 0;
    for (size_t i = 0; i < network->reading_count; i++) {
        const cairn_sonar_factor *reading = &network->readings[i];
        const cairn_run *arc = network->runs + reading->arc;
        block_range *range = &self->readings[i];
        range->sector = count;
        range->arc = cut_runs(network->runs + reading->sector, arc, self->blocks, count);
        range->end = count = cut_runs(arc, network->runs + reading->end, self->blocks, range->arc);
        if (count - range->sector > *widest)
            *widest = count - range->sector;
    }
    return count;
}

static bool prepare(propagation *self) {
    self->readings = calloc(self->network->reading_count + 1, sizeof *self->readings);
    if (!self->readings)
        return false;
    size_t widest = 1;
    const size_t count = cut_readings(self, &widest) + 1;
    self->blocks = calloc(count, sizeof *self->blocks);
    self->messages = calloc(count, LANES * sizeof(float));
    self->weights = calloc(widest, LANES * sizeof(float));
    self->live = calloc(widest, sizeof *self->live);
    if (!self->blocks || !self->messages || !self->weights || !self->live)
        return false;
    cut_readings(self, &widest);
    return true;
}

/* A sector or an arc. */
typedef struct {
    size_t count;
    const block *blocks;
    float *messages, *weights;
    uint32_t *live;
    size_t live_count;
} part;

LANES_INLINE lane_bits lanes_in(block regions) {
    return lanes_first((int32_t)(regions % LANES) + 1);
}

/* Sets the weights, and returns the probability that the whole part is free. Most floor is soon so
 * surely free that it needs no weight, and is left out of `live`. */
LANES_INLINE float listen(part *self, const float *posterior, float bias) {
    size_t live = 0;
    for (size_t i = 0; i < self->count; i++) {
        const lanes heard = lanes_load(posterior + self->blocks[i] / LANES) -
                            lanes_load(self->messages + i * LANES) + bias;
        const lanes masked = lanes_choose(lanes_in(self->blocks[i]), heard, lanes_of(SURELY_FREE));
        lanes_store(self->weights + live * LANES, masked);
        self->live[live] = (uint32_t)i;
        live += lanes_any(masked > SURELY_FREE);
    }
    self->live_count = live;
    lanes product = lanes_of(1);
    for (size_t i = 0; i < live; i++) {
        const lanes heard = lanes_load(self->weights + i * LANES);
        const lanes odds = lanes_exp(lanes_min(heard, lanes_of(SURELY_OCCUPIED)));
        const lanes weight = 1 + lanes_keep(heard > SURELY_FREE, odds);
        lanes_store(self->weights + i * LANES, weight);
        product *= weight;
    }
    return 1 / lanes_product(product);
}

LANES_INLINE void send(const part *self, size_t index, float *posterior, lanes change) {
    float *beliefs = posterior + self->blocks[index] / LANES,
          *sent = self->messages + index * LANES;
    change = lanes_keep(lanes_in(self->blocks[index]), change * CAIRN_PROPAGATION_STEP);
    lanes_store(sent, lanes_load(sent) + change);
    lanes_store(beliefs, lanes_load(beliefs) + change);
}

/* Every block is sent the message for w = 1, and the live ones then what theirs differs by. */
LANES_INLINE void tell(const part *self, float *posterior, float b) {
    const lanes common = -lanes_log(lanes_of(1 + b));
    for (size_t i = 0; i < self->count; i++)
        send(self, i, posterior, common - lanes_load(self->messages + i * LANES));
    for (size_t i = 0; i < self->live_count; i++)
        send(self, self->live[i], posterior,
             -lanes_log(1 + b * lanes_load(self->weights + i * LANES)) - common);
}

CAIRN_VECTORISED static void sweep(propagation *self, float bias) {
    float *posterior = self->network->posterior;
    for (size_t i = 0; i < self->network->reading_count; i++) {
        const block_range at = self->readings[i];
        part sector = {at.arc - at.sector,
                       self->blocks + at.sector,
                       self->messages + at.sector * LANES,
                       self->weights,
                       self->live,
                       0};
        part arc = {at.end - at.arc,
                    self->blocks + at.arc,
                    self->messages + at.arc * LANES,
                    self->weights + sector.count * LANES,
                    self->live + sector.count,
                    0};
        const float sector_free = listen(&sector, posterior, bias);
        const float arc_free = listen(&arc, posterior, bias);

        const cairn_sonar_likelihood p = self->network->readings[i].likelihood;
        const float if_clear = p.echoed - (p.echoed - p.empty) * arc_free;
        const float if_arc_hit = p.blocked + (p.echoed - p.blocked) * sector_free;
        tell(&sector, posterior, sector_free * (if_clear - p.blocked) / p.blocked);
        tell(&arc, posterior, sector_free * arc_free * (p.empty - p.echoed) / if_arc_hit);
        self->network->readings[i].dropout = (float)cairn_sonar_dropout(p, sector_free, arc_free);
    }
}

cairn_status cairn_sonar_propagate(cairn_sonar_network *network) {
    propagation self = {.network = network};
    const bool ready = prepare(&self);
    memcpy(network->posterior, network->prior, network->region_count * sizeof(float));
    for (int i = 0; ready && i < CAIRN_SWEEPS; i++)
        sweep(&self, cairn_propagation_bias(i));
    free(self.readings);
    free(self.blocks);
    free(self.messages);
    free(self.weights);
    free(self.live);
    return ready ? CAIRN_OK : CAIRN_NO_MEMORY;
}
