#include "server/store/log.h"
#include "tests/server/reading.h"
#include "tests/server/store/scratch.h"

enum { TIMES = 600, KINDS = 3 };

/* The naive log: for each time, its different records in order of arrival. */
static char kinds_at[TIMES][KINDS + 1];

static void print_record(buffer *out, size_t t, char kind) {
    buffer_printf(out, "{\"t\":%zu,\"values\":{\"a\":\"%200c\"}}\n", t, kind);
}

static void append_any_batch(database *db, log_summary *log, problem *error) {
    buffer text = {0};
    size_t fresh = 0, earliest = TIMES, accepted;
    for (size_t left = 1 + pick(40), around = pick(TIMES); left > 0; left--) {
        const size_t t = (around + pick(60)) % TIMES;
        const char kind = (char)('a' + pick(KINDS));
        print_record(&text, t, kind);
        if (!strchr(kinds_at[t], kind)) {
            kinds_at[t][strlen(kinds_at[t])] = kind;
            earliest = t < earliest ? t : earliest;
            fresh++;
        }
    }
    const log_summary before = *log;
    const cairn_time changed = (cairn_time)earliest * CAIRN_SECOND;
    ASSERT(log_append(db, 1, &read_log(buffer_span(&text))->records, log, &accepted, error));
    ASSERT(accepted == fresh && log->revision == before.revision + (fresh > 0));
    ASSERT(log_unchanged(db, 1, before.revision, changed - 1));
    ASSERT(log_unchanged(db, 1, before.revision, changed) == (changed > before.last_t));
    buffer_release(&text);
}

static bool compare_with_naive_log(database *db, void *context, problem *error) {
    (void)context;
    log_summary log = log_summary_empty();
    for (int i = 0; i < 100; i++)
        append_any_batch(db, &log, error);
    buffer text = {0}, frames = {0};
    for (size_t t = 0; t < TIMES; t++)
        for (const char *kind = kinds_at[t]; *kind; kind++)
            print_record(&text, t, *kind);
    const batch *expected = &read_log(buffer_span(&text))->records;
    ASSERT(log_read(db, 1, CAIRN_DAWN, SIZE_MAX, &frames, error));
    ASSERT(log.records == (int64_t)expected->count && frames.size == expected->packed.size);
    ASSERT(memcmp(frames.data, expected->packed.data, frames.size) == 0);
    buffer_release(&text);
    buffer_release(&frames);
    return true;
}

TEST(shuffled_and_repeated_batches_give_the_sorted_list) {
    problem error;
    ASSERT(store_write(scratch_store(), compare_with_naive_log, NULL, &error));
}

static bool append_one_instant(database *db, void *count, problem *error) {
    buffer text = {0};
    for (int i = 0; i < *(int *)count; i++)
        buffer_printf(&text, "{\"t\":0,\"values\":{\"a\":%d}}", i);
    const batch *records = &read_log(buffer_span(&text))->records;
    buffer_release(&text);
    return log_append(db, 1, records, &(log_summary){0}, &(size_t){0}, error);
}

TEST(the_limit_on_one_time_counts_stored_records_but_not_repeats) {
    store *target = scratch_store();
    problem error;
    ASSERT(store_write(target, append_one_instant, &(int){INSTANT_RECORD_LIMIT}, &error));
    ASSERT(!store_write(target, append_one_instant, &(int){INSTANT_RECORD_LIMIT + 1}, &error));
    ck_assert_str_eq(error.member, "t");
    ASSERT(store_write(target, append_one_instant, &(int){INSTANT_RECORD_LIMIT}, &error));
}
