#include <pthread.h>

#include "tests/server/store/scratch.h"

static bool mark_unless_odd(database *db, void *number, problem *error) {
    sql_run(db, "INSERT INTO tallies VALUES (?)", SQL_ARGS(sql_int(*(int *)number)));
    return *(int *)number % 2 == 0 || problem_set(error, PROBLEM_INVALID, "odd");
}

static bool sum_tallies(database *db, void *sum, problem *error) {
    (void)error;
    *(int64_t *)sum = sql_number(db, "SELECT sum(number) FROM tallies", NULL, 0);
    return true;
}

static void *write_tallies(void *target) {
    problem error;
    for (int number = 1; number <= 10; number++)
        ASSERT(store_write(target, mark_unless_odd, &number, &error) == (number % 2 == 0));
    return NULL;
}

TEST(a_refused_write_leaves_nothing_and_spares_the_others) {
    store *target = scratch_store();
    pthread_t writers[6];
    for (int i = 0; i < LENGTH(writers); i++)
        ASSERT(pthread_create(&writers[i], NULL, write_tallies, target) == 0);
    for (int i = 0; i < LENGTH(writers); i++)
        pthread_join(writers[i], NULL);
    int64_t sum;
    problem error;
    ASSERT(store_read(target, sum_tallies, &sum, &error) && sum == 6 * (2 + 4 + 6 + 8 + 10));
}
