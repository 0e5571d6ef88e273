/* A session's solved sonar patches, for each method that has been asked for. Whoever wants a map
 * brings them up to date, one thread at a time. It is a counted reference, which may outlive its
 * session. */
#ifndef SERVER_MISSION_SONAR_CACHE_H
#define SERVER_MISSION_SONAR_CACHE_H

#include "core/sonar/survey.h"
#include "server/base/problem.h"
#include "server/base/turnstile.h"

typedef struct sonar_cache sonar_cache;

/* `solving` limits how many sessions solve at once. NULL when out of memory. */
sonar_cache *sonar_cache_create(turnstile *solving);

/* Both take NULL. */
sonar_cache *sonar_cache_share(sonar_cache *self);
void sonar_cache_release(sonar_cache *self);

/* As cairn_survey_update. Unless it fails, the survey is the caller's until sonar_cache_close. */
const cairn_survey *sonar_cache_open(sonar_cache *self, const cairn_survey_input *input,
                                     cairn_box box, double slack, problem *error);
void sonar_cache_close(sonar_cache *self);

#endif
