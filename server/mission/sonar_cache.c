#include "server/mission/sonar_cache.h"

#include <stdatomic.h>
#include <stdlib.h>

#define PATIENCE (60 * CAIRN_SECOND)

struct sonar_cache {
    atomic_size_t owners;
    turnstile *solving;
    pthread_mutex_t lock;
    cairn_survey *surveys[CAIRN_SONAR_METHOD_COUNT];
};

sonar_cache *sonar_cache_create(turnstile *solving) {
    sonar_cache *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    atomic_init(&self->owners, 1);
    self->solving = solving;
    pthread_mutex_init(&self->lock, NULL);
    return self;
}

sonar_cache *sonar_cache_share(sonar_cache *self) {
    if (self)
        atomic_fetch_add(&self->owners, 1);
    return self;
}

void sonar_cache_release(sonar_cache *self) {
    if (!self || atomic_fetch_sub(&self->owners, 1) > 1)
        return;
    for (int method = 0; method < CAIRN_SONAR_METHOD_COUNT; method++)
        cairn_survey_destroy(self->surveys[method]);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

static const cairn_survey *update(sonar_cache *self, const cairn_survey_input *input, cairn_box box,
                                  double slack, problem *error) {
    if (!turnstile_enter(self->solving, PATIENCE)) {
        problem_set(error, PROBLEM_UNAVAILABLE, "too many maps are being solved");
        return NULL;
    }
    cairn_survey **survey = &self->surveys[input->model.method];
    if (!*survey)
        *survey = cairn_survey_create();
    const bool updated = (*survey && cairn_survey_update(*survey, input, box, slack) == CAIRN_OK) ||
                         problem_out_of_memory(error);
    turnstile_leave(self->solving);
    return updated ? *survey : NULL;
}

const cairn_survey *sonar_cache_open(sonar_cache *self, const cairn_survey_input *input,
                                     cairn_box box, double slack, problem *error) {
    pthread_mutex_lock(&self->lock);
    const cairn_survey *survey = update(self, input, box, slack, error);
    if (!survey)
        sonar_cache_close(self);
    return survey;
}

void sonar_cache_close(sonar_cache *self) {
    pthread_mutex_unlock(&self->lock);
}
