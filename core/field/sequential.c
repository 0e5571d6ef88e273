#include "core/field/sequential.h"

#include <stdlib.h>
#include <string.h>

#include "core/field/regression.h"
#include "core/field/support.h"

/* The square of a sample any further out would swamp the covariance's digits. */
#define ABSURD_SIGMAS 1e6

struct cairn_sequential {
    cairn_lattice lattice;
    size_t sites, candidate_count;
    double mean, absurd_departure;
    cairn_regression fields[CAIRN_CANDIDATE_LIMIT];
    double log_posterior[CAIRN_CANDIDATE_LIMIT];
    /* The rest is room for one update. */
    cairn_support support;
    /* By candidate and place: first the log of their joint probability, then that of the place
     * given the candidate, no longer in logs. */
    double (*weights)[CAIRN_SUPPORT_LIMIT];
    double place_posterior[CAIRN_SUPPORT_LIMIT];
    double *shares, *scratch;
};

bool cairn_sequential_fits(size_t sites, size_t candidates) {
    return sites > 0 && candidates > 0 && candidates <= CAIRN_CANDIDATE_LIMIT &&
           cairn_square((double)sites) * (double)candidates <= CAIRN_SEQUENTIAL_ENTRIES;
}

static bool furnish(cairn_sequential *self, const cairn_field_model *model) {
    const size_t columns = self->sites < CAIRN_SUPPORT_LIMIT ? self->sites : CAIRN_SUPPORT_LIMIT;
    self->weights = malloc(self->candidate_count * sizeof *self->weights);
    self->shares = malloc(self->sites * sizeof *self->shares);
    self->scratch = malloc((columns + 1) * self->sites * sizeof *self->scratch);
    if (!self->weights || !self->shares || !self->scratch)
        return false;
    for (size_t c = 0; c < self->candidate_count; c++) {
        cairn_regression *field = &self->fields[c];
        if (cairn_regression_start(field, &self->lattice, model->candidates[c]) != CAIRN_OK)
            return false;
        const double sigma = sqrt(cairn_regression_variance(field, 0) + field->noise_variance);
        self->absurd_departure = fmax(self->absurd_departure, ABSURD_SIGMAS * sigma);
        self->log_posterior[c] = -log((double)self->candidate_count);
    }
    return true;
}

cairn_status cairn_sequential_create(const cairn_field_model *model, cairn_sequential **made) {
    const cairn_lattice *lattice = &model->lattice;
    *made = NULL;
    /* The first keeps the product in the second from overflowing. */
    if ((double)lattice->width * (double)lattice->height > CAIRN_SEQUENTIAL_ENTRIES ||
        !cairn_sequential_fits(lattice->width * lattice->height, model->candidate_count))
        return CAIRN_OVER_LIMIT;
    cairn_sequential *self = calloc(1, sizeof *self);
    if (!self)
        return CAIRN_NO_MEMORY;
    self->lattice = *lattice;
    self->sites = lattice->width * lattice->height;
    self->candidate_count = model->candidate_count;
    self->mean = model->mean;
    if (!furnish(self, model)) {
        cairn_sequential_destroy(self);
        return CAIRN_NO_MEMORY;
    }
    *made = self;
    return CAIRN_OK;
}

void cairn_sequential_destroy(cairn_sequential *self) {
    if (!self)
        return;
    for (size_t c = 0; c < self->candidate_count; c++)
        cairn_regression_release(&self->fields[c]);
    free(self->weights);
    free(self->shares);
    free(self->scratch);
    free(self);
}

/* The log of a sum of exponentials, at least one of them above 0. */
static double log_sum(const double *logs, size_t count) {
    double highest = -INFINITY, sum = 0;
    for (size_t i = 0; i < count; i++)
        highest = fmax(highest, logs[i]);
    for (size_t i = 0; i < count; i++)
        sum += exp(logs[i] - highest);
    return highest + log(sum);
}

static double prior_on_lattice(const cairn_support *support) {
    double prior = 0;
    for (size_t i = 0; i < support->count; i++)
        if (support->places[i].site != CAIRN_NO_CELL)
            prior += support->places[i].prior;
    return prior;
}

/* Line 8. A place off the lattice gets the mean likelihood of those on it, and so keeps its prior.
 */
static void weigh(cairn_sequential *self, double departure, double on_lattice) {
    const cairn_place *places = self->support.places;
    double evidence[CAIRN_CANDIDATE_LIMIT] = {0};
    for (size_t c = 0; c < self->candidate_count; c++) {
        for (size_t i = 0; i < self->support.count; i++)
            self->weights[c][i] =
                places[i].site == CAIRN_NO_CELL
                    ? -INFINITY
                    : self->log_posterior[c] + log(places[i].prior) +
                          cairn_regression_score(&self->fields[c], places[i].site, departure);
        evidence[c] = log_sum(self->weights[c], self->support.count);
    }
    const double mean_likelihood = log_sum(evidence, self->candidate_count) - log(on_lattice);
    for (size_t c = 0; c < self->candidate_count; c++)
        for (size_t i = 0; i < self->support.count; i++)
            self->weights[c][i] = places[i].site == CAIRN_NO_CELL
                                      ? self->log_posterior[c] + log(places[i].prior)
                                      : self->weights[c][i] - mean_likelihood;
}

/* Leaves the probability of each place, given the candidate, in place of its joint log. Dividing by
 * the sum keeps the total at 1 even when the logs are too large to have a fraction left. */
static void condition(cairn_sequential *self, size_t candidate) {
    double *row = self->weights[candidate], total = 0;
    self->log_posterior[candidate] = log_sum(row, self->support.count);
    for (size_t i = 0; i < self->support.count; i++) {
        row[i] = exp(row[i] - self->log_posterior[candidate]);
        total += row[i];
    }
    for (size_t i = 0; i < self->support.count; i++)
        row[i] /= total;
}

/* Line 12 for one candidate: its field, and its part in the position. */
static void absorb(cairn_sequential *self, size_t candidate, double probability, double departure) {
    const double *given = self->weights[candidate];
    memset(self->shares, 0, self->sites * sizeof *self->shares);
    for (size_t i = 0; i < self->support.count; i++) {
        const size_t site = self->support.places[i].site;
        self->place_posterior[i] += probability * given[i];
        if (site != CAIRN_NO_CELL)
            self->shares[site] += given[i];
    }
    cairn_regression_absorb(&self->fields[candidate], self->shares, departure, self->scratch);
}

void cairn_sequential_update(cairn_sequential *self, cairn_track_point *where, double value) {
    const double departure = value - self->mean;
    cairn_support_build(&self->support, &self->lattice, where);
    const double on_lattice = prior_on_lattice(&self->support);
    if (!(on_lattice > 0 && fabs(departure) <= self->absurd_departure))
        return;
    weigh(self, departure, on_lattice);
    for (size_t c = 0; c < self->candidate_count; c++)
        condition(self, c);
    double probabilities[CAIRN_CANDIDATE_LIMIT];
    cairn_sequential_posterior(self, probabilities);
    memset(self->place_posterior, 0, sizeof self->place_posterior);
    for (size_t c = 0; c < self->candidate_count; c++)
        absorb(self, c, probabilities[c], departure);
    cairn_support_locate(&self->support, self->place_posterior, where);
}

void cairn_sequential_posterior(const cairn_sequential *self, double *probabilities) {
    const double total = log_sum(self->log_posterior, self->candidate_count);
    for (size_t c = 0; c < self->candidate_count; c++)
        probabilities[c] = exp(self->log_posterior[c] - total);
}

void cairn_sequential_draw(const cairn_sequential *self, float *mean, float *variance) {
    double probabilities[CAIRN_CANDIDATE_LIMIT];
    cairn_sequential_posterior(self, probabilities);
    for (size_t site = 0; site < self->sites; site++) {
        double middle = 0, spread = 0;
        for (size_t c = 0; c < self->candidate_count; c++)
            middle += probabilities[c] * self->fields[c].mean[site];
        for (size_t c = 0; c < self->candidate_count; c++)
            spread += probabilities[c] * (cairn_regression_variance(&self->fields[c], site) +
                                          cairn_square(self->fields[c].mean[site] - middle));
        mean[site] = (float)(self->mean + middle);
        variance[site] = (float)spread;
    }
}
