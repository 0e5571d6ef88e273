/* A queue of jobs and the threads that run them, first come first served. Threads start when a job
 * finds none idle. */
#ifndef SERVER_BASE_WORKERS_H
#define SERVER_BASE_WORKERS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct workers workers;

/* Lives in the submitter's memory, so that submitting never allocates. It may be submitted again,
 * or freed, as soon as `run` is called. */
typedef struct job {
    void (*run)(void *context);
    void *context;
    struct job *next;
} job;

/* `niceness` above 0 yields the processor to other threads. NULL when out of resources. */
workers *workers_create(const char *name, size_t thread_limit, int niceness);

/* False once the workers are closing. */
bool workers_submit(workers *self, job *work);

/* Refuses new jobs, and waits for those already submitted. */
void workers_close(workers *self);

/* Closes first. */
void workers_destroy(workers *self);

#endif
