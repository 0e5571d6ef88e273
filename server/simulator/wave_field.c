#include "server/simulator/wave_field.h"

#include <math.h>

#include "core/base/random.h"

/* A Gaussian correlation has a Gaussian spectrum, of the inverse width. */
void wave_field_draw(wave_field *self, uint64_t seed) {
    cairn_random chance = cairn_random_seeded(seed);
    for (plane_wave *wave = self->waves; wave < self->waves + WAVE_COUNT; wave++) {
        wave->frequency.x = cairn_random_normal(&chance, 0, 1 / self->length);
        wave->frequency.y = cairn_random_normal(&chance, 0, 1 / self->length);
        wave->phase = cairn_random_uniform(&chance, 0, 2 * CAIRN_PI);
    }
}

double wave_field_at(const wave_field *self, cairn_point place) {
    double sum = 0;
    for (const plane_wave *wave = self->waves; wave < self->waves + WAVE_COUNT; wave++)
        sum += cos(wave->frequency.x * place.x + wave->frequency.y * place.y + wave->phase);
    /* Each wave has a variance of a half. */
    return self->mean + self->spread * sum * sqrt(2.0 / WAVE_COUNT);
}
