/* A smooth random scalar over the plane, such as the strength of a magnetic field. It is a sum of
 * plane waves, so it needs no bounds, and tends to a Gaussian process as they grow in number. */
#ifndef SERVER_SIMULATOR_WAVE_FIELD_H
#define SERVER_SIMULATOR_WAVE_FIELD_H

#include <stdint.h>

#include "core/base/geometry.h"
#include "server/base/text.h"

enum { WAVE_COUNT = 128 };

typedef struct {
    cairn_point frequency; /* rad/m along each axis */
    double phase;
} plane_wave;

typedef struct {
    char name[NAME_SIZE];
    double mean, spread;
    double length; /* Places d apart are correlated by exp(-d² / 2 length²). */
    plane_wave waves[WAVE_COUNT];
} wave_field;

/* Fills in the waves. The same seed gives the same ones. */
void wave_field_draw(wave_field *self, uint64_t seed);

double wave_field_at(const wave_field *self, cairn_point place);

#endif
