#include "server/base/turnstile.h"

#include "tests/unit/unit.h"

static void *pass_through(void *way) {
    ASSERT(turnstile_enter(way, 3600 * CAIRN_SECOND));
    turnstile_leave(way);
    return NULL;
}

TEST(a_turnstile_admits_only_so_many_and_hands_a_place_on) {
    turnstile way;
    turnstile_init(&way, 2, 1);
    ASSERT(turnstile_enter(&way, 0) && turnstile_enter(&way, 0));
    ASSERT(!turnstile_enter(&way, 0));
    pthread_t waiter;
    ASSERT(pthread_create(&waiter, NULL, pass_through, &way) == 0);
    turnstile_leave(&way);
    pthread_join(waiter, NULL);
    ASSERT(turnstile_enter(&way, 0) && !turnstile_enter(&way, 0));
    turnstile_release(&way);
}

TEST(a_turnstile_with_a_full_queue_refuses_at_once) {
    turnstile way;
    turnstile_init(&way, 1, 0);
    ASSERT(turnstile_enter(&way, 0) && !turnstile_enter(&way, 3600 * CAIRN_SECOND));
    turnstile_release(&way);
}
