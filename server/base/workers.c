#include "server/base/workers.h"

#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#define BACKGROUND_SLICE_NS 5000000

struct workers {
    const char *name;
    bool in_background;
    int niceness; /* Absolute, since a thread may be started by one that is already nice. */
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    job *first, *last;
    size_t queued, idle, thread_count, thread_limit;
    bool closing;
    pthread_t threads[];
};

/* NULL once closing and empty. */
static job *next_job(workers *self) {
    pthread_mutex_lock(&self->lock);
    self->idle++;
    while (!self->first && !self->closing)
        pthread_cond_wait(&self->arrived, &self->lock);
    self->idle--;
    job *work = self->first;
    if (work) {
        self->first = work->next;
        self->queued--;
    }
    pthread_mutex_unlock(&self->lock);
    return work;
}

/* Niceness sets only a thread's share. As a batch thread it also preempts nobody when it wakes; and
 * from Linux 6.12, its long slice lets any ordinary thread that wakes preempt it at once. */
static void move_to_background(int niceness) {
    /* The kernel's struct sched_attr, which older C libraries do not declare. */
    const struct {
        uint32_t size, policy;
        uint64_t flags;
        int32_t nice;
        uint32_t priority;
        uint64_t runtime, deadline, period;
    } wanted = {.size = sizeof wanted,
                .policy = SCHED_BATCH,
                .nice = niceness,
                .runtime = BACKGROUND_SLICE_NS};
    if (syscall(SYS_sched_setattr, 0, &wanted, 0) != 0)
        setpriority(PRIO_PROCESS, (id_t)gettid(), niceness);
}

static void *serve(void *context) {
    workers *self = context;
    pthread_setname_np(pthread_self(), self->name);
    if (self->in_background)
        move_to_background(self->niceness);
    for (job *work = next_job(self); work; work = next_job(self))
        work->run(work->context);
    return NULL;
}

/* Failing is harmless once one thread runs: jobs then only wait longer. */
static void add_thread(workers *self) {
    if (self->thread_count < self->thread_limit &&
        pthread_create(&self->threads[self->thread_count], NULL, serve, self) == 0)
        self->thread_count++;
}

workers *workers_create(const char *name, size_t thread_limit, int niceness) {
    workers *self = calloc(1, sizeof *self + thread_limit * sizeof(pthread_t));
    if (!self)
        return NULL;
    self->name = name;
    self->in_background = niceness > 0;
    self->niceness = getpriority(PRIO_PROCESS, 0) + niceness;
    self->thread_limit = thread_limit;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->arrived, NULL);
    add_thread(self);
    if (self->thread_count > 0)
        return self;
    workers_destroy(self);
    return NULL;
}

bool workers_submit(workers *self, job *work) {
    pthread_mutex_lock(&self->lock);
    const bool open = !self->closing;
    if (open) {
        work->next = NULL;
        *(self->first ? &self->last->next : &self->first) = work;
        self->last = work;
        if (++self->queued > self->idle)
            add_thread(self);
        pthread_cond_signal(&self->arrived);
    }
    pthread_mutex_unlock(&self->lock);
    return open;
}

void workers_close(workers *self) {
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    self->closing = true;
    pthread_cond_broadcast(&self->arrived);
    pthread_mutex_unlock(&self->lock);
    while (self->thread_count > 0)
        pthread_join(self->threads[--self->thread_count], NULL);
}

void workers_destroy(workers *self) {
    if (!self)
        return;
    workers_close(self);
    pthread_cond_destroy(&self->arrived);
    pthread_mutex_destroy(&self->lock);
    free(self);
}
