#include "server/base/turnstile.h"

#include "server/base/clock.h"

void turnstile_init(turnstile *self, size_t places, size_t queue_places) {
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->left, NULL);
    self->places = places;
    self->queue_places = queue_places;
}

void turnstile_release(turnstile *self) {
    pthread_cond_destroy(&self->left);
    pthread_mutex_destroy(&self->lock);
}

bool turnstile_enter(turnstile *self, cairn_time patience) {
    const cairn_time deadline = clock_steady() + patience;
    pthread_mutex_lock(&self->lock);
    if (self->queue_places > 0) {
        self->queue_places--;
        while (self->places == 0 && clock_wait_until(&self->left, &self->lock, deadline)) {
        }
        self->queue_places++;
    }
    const bool entered = self->places > 0;
    self->places -= entered;
    pthread_mutex_unlock(&self->lock);
    return entered;
}

void turnstile_leave(turnstile *self) {
    pthread_mutex_lock(&self->lock);
    self->places++;
    pthread_cond_signal(&self->left);
    pthread_mutex_unlock(&self->lock);
}
