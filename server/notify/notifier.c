#include "server/notify/notifier.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/message.h"
#include "server/notify/notice.h"
#include "server/notify/sender.h"
#include "server/store/alert_handling.h"

#define FIRST_PAUSE CAIRN_SECOND
#define LONGEST_PAUSE (300 * CAIRN_SECOND)

/* The longest sleep: the wall clock may jump, and the store recover. */
#define ROUND CAIRN_SECOND

typedef struct {
    int64_t number; /* The notice's; 0 between attempts. */
    int64_t setting;
    sending outcome; /* Kept until it is stored, so that a full disk repeats no notice. */
    webhook_failure failure;
} attempt;

struct notifier {
    store *storage;
    void (*lapsed)(void *context);
    void *context;
    sender *sender;
    attempt current;
    pthread_t thread;
    atomic_bool stopping;
};

/* What the store holds for one round. */
typedef struct {
    cairn_time next_lapse;
    webhook hook; /* Its id is 0 if there is none. */
    json_t *notice;
    int64_t number;
} agenda;

static bool read_agenda(database *db, void *context, problem *error) {
    (void)error;
    agenda *self = context;
    self->next_lapse = alerts_next_lapse(db);
    if (webhook_read(db, &self->hook))
        self->notice = webhook_next(db, &self->number);
    return true;
}

static bool store_lapses(database *db, void *context, problem *error) {
    (void)context;
    (void)error;
    alerts_lapse(db, clock_wall());
    return true;
}

/* This and attend_to_outbox return how long they can wait. */
static cairn_time attend_to_shelf(notifier *self, cairn_time next_lapse) {
    const cairn_time now = clock_wall();
    if (next_lapse > now)
        return next_lapse - now;
    problem ignored; /* The next round tries again. */
    if (!store_write(self->storage, store_lapses, NULL, &ignored))
        return ROUND;
    self->lapsed(self->context);
    return 0;
}

static cairn_time pause_after(int attempts) {
    cairn_time pause = FIRST_PAUSE;
    for (int i = 1; i < attempts && pause < LONGEST_PAUSE; i++)
        pause *= 2;
    return cairn_time_earlier(pause, LONGEST_PAUSE);
}

static bool store_outcome(database *db, void *context, problem *error) {
    (void)error;
    attempt *self = context;
    self->failure.at = clock_wall();
    self->failure.retry_at = self->failure.at + pause_after(self->failure.attempts);
    if (self->outcome == SENDING_DELIVERED)
        webhook_note_delivery(db, self->setting, self->number);
    else
        webhook_note_failure(db, self->setting, &self->failure);
    return true;
}

static cairn_time follow_attempt(notifier *self, const webhook *hook) {
    attempt *current = &self->current;
    if (current->outcome == SENDING_UNFINISHED)
        current->outcome =
            sender_advance(self->sender, current->failure.detail, sizeof current->failure.detail);
    if (current->outcome == SENDING_UNFINISHED && current->setting != hook->id) {
        sender_abandon(self->sender);
        *current = (attempt){0};
        return 0;
    }
    problem ignored; /* The next round tries again. */
    if (current->outcome == SENDING_UNFINISHED ||
        !store_write(self->storage, store_outcome, current, &ignored))
        return ROUND;
    if (current->outcome == SENDING_FAILED && current->failure.attempts == 1)
        message("the webhook failed, and will be tried again: %s", current->failure.detail);
    *current = (attempt){0};
    return 0;
}

static cairn_time attend_to_outbox(notifier *self, const agenda *due) {
    if (self->current.number)
        return follow_attempt(self, &due->hook);
    if (!due->notice)
        return ROUND;
    const webhook_failure *last = &due->hook.failure;
    const cairn_time now = clock_wall();
    /* A failure that lies ahead means that the clock was set back. */
    if (last->attempts > 0 && last->at <= now && now < last->retry_at)
        return last->retry_at - now;
    if (!notice_complete(due->notice, store_station_id(self->storage), due->number) ||
        !sender_begin(self->sender, &due->hook, due->notice))
        return ROUND;
    self->current = (attempt){
        .number = due->number, .setting = due->hook.id, .failure.attempts = last->attempts + 1};
    return 0;
}

static void *run(void *context) {
    notifier *self = context;
    pthread_setname_np(pthread_self(), "notifier");
    while (!self->stopping) {
        agenda due = {0};
        problem ignored;
        if (store_read(self->storage, read_agenda, &due, &ignored)) {
            const cairn_time shelf = attend_to_shelf(self, due.next_lapse);
            const cairn_time outbox = attend_to_outbox(self, &due);
            sender_wait(self->sender, cairn_time_earlier(cairn_time_earlier(shelf, outbox), ROUND));
        } else {
            clock_sleep(ROUND);
        }
        json_decref(due.notice);
    }
    return NULL;
}

notifier *notifier_start(store *storage, void (*lapsed)(void *context), void *context,
                         problem *error) {
    notifier *self = malloc(sizeof *self);
    sender *fresh = sender_create();
    if (self && fresh) {
        *self =
            (notifier){.storage = storage, .lapsed = lapsed, .context = context, .sender = fresh};
        if (pthread_create(&self->thread, NULL, run, self) == 0)
            return self;
    }
    sender_destroy(fresh);
    free(self);
    problem_out_of_memory(error);
    return NULL;
}

void notifier_wake(notifier *self) {
    sender_wake(self->sender);
}

void notifier_stop(notifier *self) {
    if (!self)
        return;
    self->stopping = true;
    notifier_wake(self);
    pthread_join(self->thread, NULL);
    sender_destroy(self->sender);
    free(self);
}
