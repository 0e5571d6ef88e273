#include "server/mission/fields/field_model.h"

#include "core/field/evidence.h"
#include "core/field/map.h"
#include "core/field/sequential.h"

enum { SEQUENTIAL_SITES = 1600 }; /* Of a lattice that is not given. */

/* A lattice that comes from the data has no need of cells finer than this share of the length. */
#define FINEST_CELL (1 / 24.0)

bool field_is_pinned(const field_description *described) {
    bool pinned = described->is.method == FIELD_SEQUENTIAL && !isnan(described->mean) &&
                  described->candidate_count > 0;
    for (const given_candidate *given = described->candidates;
         given < described->candidates + described->candidate_count; given++)
        pinned &= given->alpha + given->length > 0 && given->kappa + given->sigma > 0 &&
                  given->noise + described->noise > 0;
    return pinned;
}

static cairn_candidate completed(given_candidate given, cairn_candidate otherwise,
                                 double resolution) {
    cairn_candidate whole = {given.alpha > 0    ? resolution * sqrt(2 / given.alpha)
                             : given.length > 0 ? given.length
                                                : otherwise.length,
                             given.sigma > 0 ? given.sigma : otherwise.sigma,
                             given.noise > 0 ? given.noise : otherwise.noise};
    if (given.kappa > 0)
        whole.sigma =
            1 / sqrt(4 * CAIRN_PI * cairn_candidate_alpha(whole, resolution) * given.kappa);
    return whole;
}

/* Each new sample would change them, and restart the filter. */
static double rounded(double value) {
    return exp2(round(2 * log2(value)) / 2);
}

/* As in the paper's section 3.1: one guess, and others on each side of it. */
static void propose_for_sequential(cairn_field_model *model, cairn_candidate gauged) {
    static const double lengths[SEQUENTIAL_CANDIDATES] = {1, 1, 1, 2, 0.5},
                        sigmas[SEQUENTIAL_CANDIDATES] = {1, 2, 0.5, 1, 1};
    model->candidate_count = SEQUENTIAL_CANDIDATES;
    for (size_t i = 0; i < SEQUENTIAL_CANDIDATES; i++)
        model->candidates[i] = (cairn_candidate){
            lengths[i] * gauged.length, sigmas[i] * rounded(gauged.sigma), rounded(gauged.noise)};
}

static void choose_candidates(cairn_field_model *model, const field_description *described,
                              cairn_level level, cairn_candidate gauged) {
    if (described->noise > 0)
        gauged.noise = described->noise;
    model->candidate_count = described->candidate_count;
    for (size_t i = 0; i < described->candidate_count; i++)
        model->candidates[i] =
            completed(described->candidates[i], gauged, described->is.resolution);
    if (described->candidate_count > 0)
        return;
    if (described->is.method == FIELD_SEQUENTIAL)
        propose_for_sequential(model, gauged);
    else
        cairn_field_propose(model, gauged, level, described->noise == 0);
    for (size_t i = 0; described->noise > 0 && i < model->candidate_count; i++)
        model->candidates[i].noise = described->noise;
}

static cairn_lattice choose_lattice(const cairn_field_model *model,
                                    const field_description *described, cairn_samples samples,
                                    const cairn_track *tracks) {
    const bool sequential = described->is.method == FIELD_SEQUENTIAL;
    double resolution = described->is.resolution;
    if (described->lattice.width > 0 && described->lattice.height > 0)
        return (cairn_lattice){described->lattice.origin, resolution,
                               (size_t)described->lattice.width, (size_t)described->lattice.height,
                               described->lattice.wrap && sequential};
    const double length = model->candidates[sequential ? 0 : model->candidate_count / 2].length;
    while (described->candidate_count == 0 && resolution < FINEST_CELL * length)
        resolution *= 2;
    size_t limit = sequential ? SEQUENTIAL_SITES : CAIRN_SITE_LIMIT;
    while (sequential && !cairn_sequential_fits(limit, model->candidate_count))
        limit /= 2;
    return cairn_lattice_around(samples, tracks, fmin(1.5 * length, 40 * resolution), resolution,
                                limit);
}

cairn_field_model field_model_of(const field_description *described, cairn_level level,
                                 cairn_candidate gauged, cairn_samples samples,
                                 const cairn_track *tracks) {
    cairn_field_model model;
    memset(&model, 0, sizeof model);
    model.mean = described->mean;
    if (isnan(model.mean)) {
        const double step = rounded(level.spread) / 2;
        model.mean =
            described->is.method == FIELD_SEQUENTIAL ? step * round(level.mean / step) : level.mean;
    }
    choose_candidates(&model, described, level, gauged);
    model.lattice = choose_lattice(&model, described, samples, tracks);
    return model;
}
