#include "server/api/throttle.h"

#include "server/base/clock.h"
#include "server/base/message.h"

enum { GUESSES_AT_ONCE = 20, UNGUESSABLE_LENGTH = 32 };

#define GUESS_COST CAIRN_SECOND

static bool judge(throttle *self, const attempt *made, cairn_time now) {
    secret_hash *remembered = &self->wrong[made->hash.bytes[0] % THROTTLE_MEMORY];
    if (!made->right && memcmp(remembered, &made->hash, sizeof *remembered) == 0)
        return true;
    if (self->refilled_at <= now) {
        self->refilled_at = now;
        self->reported = false;
    }
    if (self->refilled_at - now > (GUESSES_AT_ONCE - 1) * GUESS_COST)
        return false;
    if (!made->right) {
        self->refilled_at += GUESS_COST;
        *remembered = made->hash;
    }
    return true;
}

bool throttle_admit(throttle *self, const attempt *made, problem *error) {
    if (made->right && made->length >= UNGUESSABLE_LENGTH)
        return true;
    pthread_mutex_lock(&self->lock);
    const bool admitted = judge(self, made, clock_steady());
    const bool is_news = !admitted && !self->reported;
    self->reported |= is_news;
    pthread_mutex_unlock(&self->lock);
    if (is_news)
        message("many wrong tokens are being tried, so sign-ins are throttled");
    return admitted ||
           problem_set(error, PROBLEM_TOO_MANY,
                       "too many wrong tokens have been tried: after %d, the limit is one a second",
                       GUESSES_AT_ONCE);
}
