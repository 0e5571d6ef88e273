#include "server/base/workers.h"

#include <stdatomic.h>

#include "tests/unit/unit.h"

static void count(void *runs) {
    ++*(atomic_int *)runs;
}

TEST(closing_runs_each_job_once_and_refuses_more) {
    static job jobs[500];
    static atomic_int runs[LENGTH(jobs)];
    workers *pool = workers_create("test", 4, 0);
    for (int i = 0; i < LENGTH(jobs); i++) {
        jobs[i] = (job){count, &runs[i], NULL};
        ASSERT(workers_submit(pool, &jobs[i]));
    }
    workers_close(pool);
    ASSERT(!workers_submit(pool, &jobs[0]));
    for (int i = 0; i < LENGTH(jobs); i++)
        ASSERT(runs[i] == 1);
    workers_destroy(pool);
}
