#include "server/mission/sonar_cache.h"

#include <stdlib.h>

#include "server/mission/solve_lock.h"

struct sonar_cache {
    solve_lock lock;
    cairn_survey *surveys[CAIRN_SONAR_METHOD_COUNT];
};

sonar_cache *sonar_cache_create(turnstile *solving) {
    sonar_cache *self = calloc(1, sizeof *self);
    if (self)
        solve_lock_init(&self->lock, solving);
    return self;
}

sonar_cache *sonar_cache_share(sonar_cache *self) {
    if (self)
        solve_lock_share(&self->lock);
    return self;
}

void sonar_cache_release(sonar_cache *self) {
    if (!self || !solve_lock_release(&self->lock))
        return;
    for (int method = 0; method < CAIRN_SONAR_METHOD_COUNT; method++)
        cairn_survey_destroy(self->surveys[method]);
    free(self);
}

const cairn_survey *sonar_cache_open(sonar_cache *self, const cairn_survey_input *input,
                                     cairn_box box, double slack, problem *error) {
    if (!solve_lock_enter(&self->lock, error))
        return NULL;
    cairn_survey **survey = &self->surveys[input->model.method];
    if (!*survey)
        *survey = cairn_survey_create();
    if (*survey && cairn_survey_update(*survey, input, box, slack) == CAIRN_OK)
        return *survey;
    sonar_cache_close(self);
    problem_out_of_memory(error);
    return NULL;
}

void sonar_cache_close(sonar_cache *self) {
    solve_lock_leave(&self->lock);
}
