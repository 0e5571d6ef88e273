/* One number that tells a place by its all-round view, whichever way the camera faces (Do,
 * Jadaliha, Temel and Choi, section 4.1): the slope of ln |F(u, 0)| over u, where F is the
 * panorama's Fourier transform and u counts cycles in a turn. A turn changes only F's phase.
 *
 * The paper fits all u from 0 to M - 1. But |F(M - u, 0)| = |F(u, 0)|, so that slope is about 0 for
 * any view, and what is left of it is the brightness, F(0, 0). This fits u from 1 to M / 2. */
#ifndef CAIRN_FIELD_FEATURE_H
#define CAIRN_FIELD_FEATURE_H

#include <stddef.h>

#include "core/base/geometry.h"
#include "core/base/status.h"

/* M / 2, for a panorama that is resized to 128 columns. One with fewer gives half as many as it
 * has. */
enum { CAIRN_FEATURE_HARMONICS = 64 };

typedef struct {
    size_t width, height;
    const float *greys; /* Row by row, from 0 for black to 1 for white. */
} cairn_image;

/* The ring that a camera sees in an all-round mirror. In pixels, from the outer corner of the
 * first. */
typedef struct {
    cairn_point centre;
    double inner, outer;
} cairn_doughnut;

/* Fills in the members that are NaN: the image's centre, the largest circle round the centre, and a
 * quarter of the outer radius. False unless the result is a ring within the image. */
bool cairn_doughnut_fit(cairn_doughnut *self, const cairn_image *image);

typedef struct {
    bool found; /* Not in a view that is the same all round, or under four pixels long. */
    double slope;
} cairn_feature;

/* `ring` has been fitted, or is NULL if the image is a panorama already. Fails only for lack of
 * memory. */
cairn_status cairn_feature_of(const cairn_image *image, const cairn_doughnut *ring,
                              cairn_feature *out);

#endif
