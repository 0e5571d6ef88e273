#include "core/field/map.h"

#include <stdlib.h>

#include "core/field/squares.h"

/* Candidates are mixed while they add this much, and as many as are affordable. */
#define WORTH_MIXING 0.03
enum { MOST_MIXED = 4, SITES_IN_A_MIXTURE = 80000 };

cairn_lattice cairn_lattice_around(cairn_samples samples, const cairn_track *tracks, double margin,
                                   double resolution, size_t site_limit) {
    cairn_box box = cairn_box_nowhere();
    for (size_t i = 0; i < samples.count; i++)
        box = cairn_box_union(
            box, cairn_box_around(cairn_sample_place(tracks, samples.items[i]), margin));
    for (int doublings = 0;; doublings++) {
        const double side = ldexp(resolution, doublings);
        const double left = floor(box.x_min / side) - 1, bottom = floor(box.y_min / side) - 1;
        const double width = ceil(box.x_max / side) + 1 - left,
                     height = ceil(box.y_max / side) + 1 - bottom;
        if (!(width * height > (double)site_limit))
            return (cairn_lattice){
                {left * side, bottom * side}, side, (size_t)width, (size_t)height, false};
    }
}

/* The variance of a site at a kappa of 1. The usual formula is for lengths of several cells. */
static double unit_variance(double alpha) {
    if (alpha <= 1)
        return 1 / (4 * CAIRN_PI * alpha);
    double sum = 0;
    for (int k = 0; k < 16; k++) {
        const double a = 4 + alpha - 2 * cos(CAIRN_PI * (k + 0.5) / 16);
        sum += a / pow(a * a - 4, 1.5) / 16;
    }
    return sum;
}

/* The prior's rows: (alpha + the graph's Laplacian) times the field is white. */
static void add_prior(cairn_squares *rows, cairn_lattice lattice, double alpha) {
    const int width = (int)lattice.width, height = (int)lattice.height;
    const double weight = sqrt(unit_variance(alpha));
    for (int site = 0; site < width * height; site++) {
        const int x = site % width, y = site / width;
        cairn_term terms[] = {{site, alpha},
                              {x > 0 ? site - 1 : -1, -1},
                              {x + 1 < width ? site + 1 : -1, -1},
                              {y > 0 ? site - width : -1, -1},
                              {y + 1 < height ? site + width : -1, -1}};
        for (int i = 1; i < 5; i++)
            terms[0].slope += terms[i].unknown >= 0;
        cairn_squares_add(rows, terms, 5, 0, weight);
    }
}

/* A sample reads the four sites round it. */
static void add_sample(cairn_squares *rows, cairn_lattice lattice, cairn_point place, double value,
                       double weight) {
    const double across = (place.x - lattice.origin.x) / lattice.resolution,
                 up = (place.y - lattice.origin.y) / lattice.resolution;
    if (!(across >= 0 && across <= (double)lattice.width && up >= 0 &&
          up <= (double)lattice.height))
        return;
    const double x = cairn_clamp(across - 0.5, 0, (double)lattice.width - 1),
                 y = cairn_clamp(up - 0.5, 0, (double)lattice.height - 1);
    const double right = x - floor(x), above = y - floor(y);
    const int width = (int)lattice.width, site = (int)y * width + (int)x;
    const cairn_term terms[] = {{site, (1 - right) * (1 - above)},
                                {right > 0 ? site + 1 : -1, right * (1 - above)},
                                {above > 0 ? site + width : -1, (1 - right) * above},
                                {right > 0 && above > 0 ? site + width + 1 : -1, right * above}};
    cairn_squares_add(rows, terms, 4, value, weight);
}

typedef struct {
    const cairn_field_model *model;
    cairn_samples samples;
    const cairn_track *tracks;
    double weight, *first,
        *second; /* Sums over candidates: of their weights, and of the moments. */
} mixture;

/* It is solved in units of the candidate's sigma. */
static bool mix_in(mixture *self, cairn_candidate candidate, double weight) {
    const cairn_lattice lattice = self->model->lattice;
    const size_t sites = lattice.width * lattice.height;
    cairn_squares *rows = cairn_squares_create(sites);
    if (!rows)
        return false;
    /* Beyond these the factorisation would lose its accuracy, and the answer gains nothing. */
    add_prior(rows, lattice,
              cairn_clamp(cairn_candidate_alpha(candidate, lattice.resolution), 1e-5, 1e6));
    const double sharpness = fmin(candidate.sigma / candidate.noise, 1e3);
    for (const cairn_sample *sample = self->samples.items;
         sample < self->samples.items + self->samples.count; sample++)
        add_sample(rows, lattice, cairn_sample_place(self->tracks, *sample),
                   (sample->value - self->model->mean) / candidate.sigma, sharpness);
    const double *solved = cairn_squares_solve(rows);
    const bool inverted = solved && cairn_squares_invert(rows);
    for (size_t i = 0; inverted && i < sites; i++) {
        /* A free edge has more variance than the field, which goes on beyond it. */
        const double share = cairn_clamp(cairn_squares_covariance(rows, (int)i, (int)i), 0, 1);
        self->first[i] += weight * candidate.sigma * solved[i];
        self->second[i] +=
            weight * cairn_square(candidate.sigma) * (share + cairn_square(solved[i]));
    }
    self->weight += weight;
    cairn_squares_destroy(rows);
    return inverted;
}

bool cairn_field_map(const cairn_field_model *model, const double *probabilities,
                     cairn_samples samples, const cairn_track *tracks, float *mean,
                     float *variance) {
    const size_t sites = model->lattice.width * model->lattice.height;
    mixture mixed = {
        model, samples, tracks, 0, calloc(sites, sizeof(double)), calloc(sites, sizeof(double))};
    bool taken[CAIRN_CANDIDATE_LIMIT] = {false}, sound = mixed.first && mixed.second;
    for (size_t n = 0; sound && n < MOST_MIXED && n < model->candidate_count; n++) {
        size_t best = 0;
        for (size_t k = 1; k < model->candidate_count; k++)
            best = taken[best] || (!taken[k] && probabilities[k] > probabilities[best]) ? k : best;
        if (n > 0 && (probabilities[best] < WORTH_MIXING || (n + 1) * sites > SITES_IN_A_MIXTURE))
            break;
        taken[best] = true;
        sound = mix_in(&mixed, model->candidates[best], probabilities[best]);
    }
    for (size_t i = 0; sound && i < sites; i++) {
        const double first = mixed.first[i] / mixed.weight;
        mean[i] = (float)(model->mean + first);
        variance[i] = (float)fmax(mixed.second[i] / mixed.weight - first * first, 0);
    }
    free(mixed.first);
    free(mixed.second);
    return sound;
}
