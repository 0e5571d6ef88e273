#include "server/cli/scratch.h"

#include <limits.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "server/base/folder.h"

static char folder[PATH_MAX];
static pthread_t janitor;
static sem_t woken;
static atomic_int ending_signal;

/* After a signal the other threads are still at work, and may add a file meanwhile. */
static void *clean_up(void *unused) {
    while (sem_wait(&woken) != 0)
        continue;
    for (int attempt = 0; attempt < 10 && access(folder, F_OK) == 0; attempt++)
        folder_remove(folder);
    if (ending_signal) {
        signal(ending_signal, SIG_DFL);
        raise(ending_signal);
    }
    return unused;
}

static void wake_janitor(int number) {
    ending_signal = number;
    sem_post(&woken);
}

static void catch_signals(void) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction before;
        /* Under nohup, one is ignored. */
        if (sigaction(endings[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(endings[i],
                      &(struct sigaction){.sa_handler = wake_janitor, .sa_flags = SA_RESTART},
                      NULL);
    }
    /* A closed pipe, or a file at its size limit, is an error to handle and not an end. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

const char *scratch_create(problem *error) {
    sem_init(&woken, 0, 0);
    catch_signals();
    if (!folder_create_scratch(folder, error))
        return NULL;
    if (pthread_create(&janitor, NULL, clean_up, NULL) == 0)
        return folder;
    rmdir(folder);
    problem_set(error, PROBLEM_INTERNAL, "cannot start a thread");
    return NULL;
}

void scratch_remove(void) {
    sem_post(&woken);
    pthread_join(janitor, NULL);
}
