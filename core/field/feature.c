#include "core/field/feature.h"

#include <math.h>
#include <stdlib.h>

/* A harmonic below this share of white is rounding, and counts as this much: 0 has no logarithm. */
#define FAINTEST 1e-9

bool cairn_doughnut_fit(cairn_doughnut *self, const cairn_image *image) {
    const double width = (double)image->width, height = (double)image->height;
    if (isnan(self->centre.x) || isnan(self->centre.y))
        self->centre = (cairn_point){width / 2, height / 2};
    const cairn_point centre = self->centre;
    const double room = fmin(fmin(centre.x, width - centre.x), fmin(centre.y, height - centre.y));
    if (isnan(self->outer))
        self->outer = room;
    if (isnan(self->inner))
        self->inner = self->outer / 4;
    return self->inner >= 0 && self->inner < self->outer && self->outer <= room;
}

static double blend(double from, double to, double share) {
    return from + share * (to - from);
}

/* Between the centres of the four nearest pixels. */
static double grey_at(const cairn_image *image, cairn_point place) {
    const double x = cairn_clamp(place.x - 0.5, 0, (double)image->width - 1),
                 y = cairn_clamp(place.y - 0.5, 0, (double)image->height - 1);
    const size_t column = (size_t)x, row = (size_t)y, across = column + 1 < image->width;
    const float *first = image->greys + row * image->width + column,
                *second = row + 1 < image->height ? first + image->width : first;
    return blend(blend(first[0], first[across], x - floor(x)),
                 blend(second[0], second[across], x - floor(x)), y - floor(y));
}

/* F(u, 0) is the transform of the columns' means, so the panorama itself is never needed. */
static void average_spokes(const cairn_image *image, const cairn_doughnut *ring, double *means,
                           size_t count) {
    const size_t steps = (size_t)ceil(ring->outer - ring->inner);
    for (size_t spoke = 0; spoke < count; spoke++) {
        const double angle = 2 * CAIRN_PI * (double)spoke / (double)count;
        const cairn_point along = {cos(angle), sin(angle)};
        for (size_t step = 0; step < steps; step++) {
            const double radius =
                blend(ring->inner, ring->outer, ((double)step + 0.5) / (double)steps);
            means[spoke] += grey_at(image, (cairn_point){ring->centre.x + radius * along.x,
                                                         ring->centre.y + radius * along.y});
        }
        means[spoke] /= (double)steps;
    }
}

static void average_columns(const cairn_image *image, double *means) {
    for (size_t row = 0; row < image->height; row++)
        for (size_t column = 0; column < image->width; column++)
            means[column] += image->greys[row * image->width + column] / (double)image->height;
}

/* So few terms are wanted that plain sums are quick, and they suit any width. */
static double magnitude(const double *means, size_t count, size_t harmonic) {
    double real = 0, imaginary = 0;
    for (size_t i = 0; i < count; i++) {
        const double phase = 2 * CAIRN_PI * (double)(harmonic * i % count) / (double)count;
        real += means[i] * cos(phase);
        imaginary += means[i] * sin(phase);
    }
    return hypot(real, imaginary) / (double)count;
}

/* Leaving out the higher harmonics is the paper's resizing, less the aliasing that would let the
 * heading in. */
static cairn_feature fit_slope(const double *means, size_t count) {
    const size_t last = count / 2 < CAIRN_FEATURE_HARMONICS ? count / 2 : CAIRN_FEATURE_HARMONICS;
    double strongest = 0, moment = 0, spread = 0;
    for (size_t harmonic = 1; harmonic <= last; harmonic++) {
        const double strength = magnitude(means, count, harmonic),
                     off_middle = (double)harmonic - (double)(last + 1) / 2;
        strongest = fmax(strongest, strength);
        moment += off_middle * log(fmax(strength, FAINTEST));
        spread += cairn_square(off_middle);
    }
    return spread > 0 && strongest > FAINTEST ? (cairn_feature){true, moment / spread}
                                              : (cairn_feature){0};
}

cairn_status cairn_feature_of(const cairn_image *image, const cairn_doughnut *ring,
                              cairn_feature *out) {
    /* A spoke for each pixel of the rim, and as many in each quadrant, like the pixels. */
    const size_t count = ring ? 4 * (size_t)ceil(CAIRN_PI / 2 * ring->outer) : image->width;
    double *means = calloc(count, sizeof *means);
    if (!means)
        return CAIRN_NO_MEMORY;
    if (ring)
        average_spokes(image, ring, means, count);
    else
        average_columns(image, means);
    *out = fit_slope(means, count);
    free(means);
    return CAIRN_OK;
}
