/* The thread that attends to alerts by the clock: it delivers the webhook's outbox, and ends
 * shelvings whose time is up. All that it knows is in the store, so a restart loses nothing, and
 * nothing else ever waits for the receiver. */
#ifndef SERVER_NOTIFY_NOTIFIER_H
#define SERVER_NOTIFY_NOTIFIER_H

#include "server/store/store.h"

typedef struct notifier notifier;

/* `lapsed` is called on its thread, after it has changed alerts. */
notifier *notifier_start(store *storage, void (*lapsed)(void *context), void *context,
                         problem *error);

/* Says that alerts or the webhook have changed. Safe from any thread; it never waits. */
void notifier_wake(notifier *self);

/* Abandons any attempt, whose notice stays queued. `self` may be NULL. */
void notifier_stop(notifier *self);

#endif
