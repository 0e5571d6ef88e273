#include "core/field/evidence.h"

#include <stdlib.h>

enum { LENGTHS = 16, MOST_GAUGED = 1000 };

/* Of the spread. A field differs more between passes than along one, and a track that is fitted too
 * closely to it is the worse for it. */
#define TRACKING_NOISE 0.18

static double log_evidence(const cairn_kernel *kernel, cairn_candidate model,
                           const cairn_neighbourhood *near, double value) {
    const cairn_prediction expected = cairn_predict(kernel, model, near, NULL);
    return -(cairn_square(value - expected.mean) / expected.variance + log(expected.variance)) / 2;
}

/* Lengths rise from two spacings by roots of two. Each comes with three shares of noise. */
static cairn_candidate gauge_candidate(size_t index, cairn_level level, double spacing) {
    const double noise = (double[]){0.1, 0.5, 0.95}[index % 3];
    const size_t rung = index / 3;
    return (cairn_candidate){2 * spacing * pow(2, (double)rung / 2),
                             sqrt(1 - noise * noise) * level.spread, noise * level.spread};
}

bool cairn_field_gauge(cairn_samples samples, const cairn_track *tracks, cairn_level level,
                       double spacing, cairn_candidate *gauged) {
    cairn_neighbours *neighbours = calloc(samples.count + 1, sizeof *neighbours);
    if (!neighbours)
        return false;
    cairn_samples_find_neighbours(samples, tracks, 0, 0, neighbours);
    cairn_kernel kernel;
    cairn_kernel_fill(&kernel);
    double best = -INFINITY;
    *gauged = gauge_candidate(0, level, spacing);
    for (size_t index = 0; index < (size_t)3 * LENGTHS; index++) {
        const cairn_candidate next = gauge_candidate(index, level, spacing);
        /* With little to go on, a length of about seven spacings. */
        double sum = -cairn_square(log(next.length / (7 * spacing))) / 2;
        for (size_t i = 0; i < samples.count; i += 1 + samples.count / MOST_GAUGED) {
            const cairn_neighbourhood near =
                cairn_samples_round(samples, tracks, i, &neighbours[i], level.mean);
            sum += log_evidence(&kernel, next, &near, samples.items[i].value - level.mean);
        }
        if (sum > best) {
            best = sum;
            *gauged = next;
        }
    }
    gauged->noise = fmax(gauged->noise, TRACKING_NOISE * level.spread);
    free(neighbours);
    return true;
}

void cairn_field_propose(cairn_field_model *model, cairn_candidate gauged, cairn_level level,
                         bool noise_too) {
    static const double lengths[] = {0.6, 1, 1.7}, sigmas[] = {0.7, 1, 1.5},
                        noises[] = {0.15, 0.5, 1.5};
    const double sigma = fmax(gauged.sigma, 0.3 * level.spread);
    model->candidate_count = 0;
    for (size_t i = 0; i < 27; i++)
        if (noise_too || i % 3 == 2)
            model->candidates[model->candidate_count++] =
                (cairn_candidate){lengths[i / 9] * gauged.length, sigmas[i / 3 % 3] * sigma,
                                  noises[i % 3] * gauged.noise};
}

cairn_posterior *cairn_history_due(cairn_history *self, size_t done, size_t total, cairn_time t) {
    if (done * CAIRN_HISTORY_LIMIT / total == (done - 1) * CAIRN_HISTORY_LIMIT / total)
        return NULL;
    cairn_posterior *next = &self->after[self->count++];
    next->t = t;
    next->samples = done;
    return next;
}

static void normalise(const double *logs, size_t count, double *probabilities) {
    double greatest = -INFINITY, total = 0;
    for (size_t i = 0; i < count; i++)
        greatest = fmax(greatest, logs[i]);
    for (size_t i = 0; i < count; i++)
        total += probabilities[i] = exp(logs[i] - greatest);
    for (size_t i = 0; i < count; i++)
        probabilities[i] /= total;
}

bool cairn_field_weigh(cairn_samples samples, const cairn_track *tracks,
                       const cairn_field_model *model, cairn_history *history) {
    double longest = 0, logs[CAIRN_CANDIDATE_LIMIT] = {0};
    for (size_t k = 0; k < model->candidate_count; k++)
        longest = fmax(longest, model->candidates[k].length);
    cairn_neighbours *neighbours = calloc(samples.count + 1, sizeof *neighbours);
    const bool found =
        neighbours && cairn_samples_find_neighbours(samples, tracks, 0, 1.5 * longest, neighbours);
    cairn_kernel kernel;
    cairn_kernel_fill(&kernel);
    history->count = 0;
    for (size_t i = 0; found && i < samples.count; i++) {
        const cairn_sample sample = samples.items[i];
        const cairn_neighbourhood near =
            cairn_samples_round(samples, tracks, i, &neighbours[i], model->mean);
        for (size_t k = 0; k < model->candidate_count; k++)
            logs[k] +=
                log_evidence(&kernel, model->candidates[k], &near, sample.value - model->mean);
        cairn_posterior *due = cairn_history_due(history, i + 1, samples.count,
                                                 tracks[sample.track].marks[sample.mark].t);
        if (due)
            normalise(logs, model->candidate_count, due->probabilities);
    }
    free(neighbours);
    return found;
}
