#include "tests/core/sonar/reference.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t region;
    float message; /* Log-odds, from the reading to the region. */
} edge;

typedef struct {
    edge *sector, *arc, *end;
} wiring;

static edge *add_edges(edge *next, const cairn_run *run, const cairn_run *end) {
    for (; run < end; run++)
        for (uint32_t region = run->first; region < run->end; region++)
            *next++ = (edge){region, 0};
    return next;
}

/* Fills in each region's probability of being free, but for this reading, and gives their product.
 */
static float all_free(const edge *first, const edge *end, const float *beliefs, float bias,
                      float *free_of) {
    float product = 1;
    for (const edge *e = first; e < end; e++) {
        const float heard = beliefs[e->region] - e->message + bias;
        *free_of = 1 / (1 + expf(heard < -20 ? -20 : heard > 14 ? 14 : heard));
        product *= *free_of++;
    }
    return product;
}

static void send(edge *along, float *beliefs, float if_occupied, float if_free) {
    const float change = (logf(if_occupied / if_free) - along->message) * CAIRN_PROPAGATION_STEP;
    along->message += change;
    beliefs[along->region] += change;
}

static float likelihood(cairn_sonar_likelihood p, float sector_free, float arc_free) {
    return (1 - sector_free) * p.blocked +
           sector_free * ((1 - arc_free) * p.echoed + arc_free * p.empty);
}

static void update(cairn_sonar_factor *reading, wiring at, float *beliefs, float bias,
                   float *free_of) {
    const cairn_sonar_likelihood p = reading->likelihood;
    const float sector = all_free(at.sector, at.arc, beliefs, bias, free_of);
    const float arc = all_free(at.arc, at.end, beliefs, bias, free_of + (at.arc - at.sector));
    for (edge *e = at.sector; e < at.arc; e++)
        send(e, beliefs, p.blocked, likelihood(p, sector / *free_of++, arc));
    for (edge *e = at.arc; e < at.end; e++)
        send(e, beliefs, likelihood(p, sector, 0), likelihood(p, sector, arc / *free_of++));
    reading->dropout = (1 - sector) * p.blocked / likelihood(p, sector, arc);
}

cairn_status propagate_plainly(cairn_sonar_network *network) {
    const size_t count = network->reading_count;
    size_t edge_count = 1;
    for (size_t i = 0; count > 0 && i < network->readings[count - 1].end; i++)
        edge_count += network->runs[i].end - network->runs[i].first;
    edge *edges = calloc(edge_count, sizeof *edges), *next = edges;
    wiring *wires = calloc(count + 1, sizeof *wires);
    float *free_of = calloc(network->region_count + 1, sizeof *free_of);
    const bool ready = edges && wires && free_of;
    for (size_t i = 0; ready && i < count; i++) {
        const cairn_sonar_factor *reading = &network->readings[i];
        const cairn_run *arc = network->runs + reading->arc;
        wires[i].sector = next;
        wires[i].arc = add_edges(next, network->runs + reading->sector, arc);
        wires[i].end = next = add_edges(wires[i].arc, arc, network->runs + reading->end);
    }
    memcpy(network->posterior, network->prior, network->region_count * sizeof(float));
    for (int sweep = 0; ready && sweep < CAIRN_SWEEPS; sweep++)
        for (size_t i = 0; i < count; i++)
            update(&network->readings[i], wires[i], network->posterior,
                   cairn_propagation_bias(sweep), free_of);
    free(edges);
    free(wires);
    free(free_of);
    return ready ? CAIRN_OK : CAIRN_NO_MEMORY;
}
