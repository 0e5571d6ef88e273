/* Alerts' evidence, and their way into the webhook's outbox. */
#include "server/store/webhook.h"
#include "tests/server/store/scratch.h"

static void in_store(store_work *work) {
    problem error;
    ASSERT_THAT(store_write(scratch_store(), work, NULL, &error), "%s", error.detail);
}

static int64_t raise_with(database *db, const char *evidence) {
    const int64_t id = alerts_save(db, 1, "network", &(alert_span){.cleared_t = CAIRN_NEVER});
    sql_run(db, "INSERT INTO alert_evidence VALUES (?, ?)",
            SQL_ARGS(sql_int(id), sql_text(evidence)));
    return id;
}

static void set_webhook(database *db) {
    webhook_set(db, &(webhook){.url = "unused", .set_by = "desk"});
}

static bool join_evidence(database *db, void *context, problem *error) {
    (void)context, (void)error;
    set_webhook(db);
    alert found;
    ASSERT(alerts_find(db, 1, raise_with(db, "{\"pose\":{\"x\":3}}"), &found));
    ck_assert_str_eq(found.evidence, "{\"pose\":{\"x\":3}}");
    int64_t number;
    int x = 0;
    json_t *notice = webhook_next(db, &number);
    json_unpack(notice, "{s:{s:{s:{s:i}}}}", "alert", "evidence", "pose", "x", &x);
    ASSERT(x == 3);
    json_decref(notice);
    return true;
}

TEST(evidence_stored_after_an_alert_is_in_its_first_notice) {
    in_store(join_evidence);
}

static bool shorten_evidence(database *db, void *context, problem *error) {
    (void)context, (void)error;
    char facts[2 * EVIDENCE_LIMIT];
    text_format(facts, sizeof facts, "{\"network\":{\"name\":\"n\",\"marginal\":{\"%0*d\":1}}}",
                EVIDENCE_LIMIT, 0);
    alert found;
    ASSERT(alerts_find(db, 1, raise_with(db, facts), &found));
    ck_assert_str_eq(found.evidence, "{\"network\":{\"name\":\"n\",\"marginal\":{}}}");
    return true;
}

TEST(evidence_past_the_limit_loses_only_its_tables) {
    in_store(shorten_evidence);
}

static bool overfill_outbox(database *db, void *context, problem *error) {
    (void)context, (void)error;
    set_webhook(db);
    for (int i = 0; i < OUTBOX_LIMIT + 3; i++)
        webhook_queue(db, &(alert_event){"test", NULL, "", i * CAIRN_SECOND}, NULL, NULL);
    webhook hook;
    ASSERT(webhook_pending(db) == OUTBOX_LIMIT && webhook_read(db, &hook) && hook.dropped == 3);
    int64_t number;
    json_t *oldest = webhook_next(db, &number);
    ASSERT(json_number_value(json_object_get(oldest, "at")) == 3);
    json_decref(oldest);
    return true;
}

TEST(a_full_outbox_drops_the_oldest_and_counts_them) {
    in_store(overfill_outbox);
}
