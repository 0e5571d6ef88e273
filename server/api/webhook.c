/* The webhook: setting it, and seeing how its deliveries go. */
#include "server/store/webhook.h"
#include "server/api/handlers.h"
#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/base/schema.h"
#include "server/notify/sender.h"

typedef struct {
    webhook hook;
    int64_t pending;
    const char *caller;
} standing;

static json_t *failure_json(const webhook_failure *failure) {
    if (failure->attempts == 0)
        return json_null();
    return json_pack("{s:o, s:s, s:i, s:o}", "at", json_time(failure->at), "detail",
                     failure->detail, "attempts", failure->attempts, "retry_at",
                     json_time(failure->retry_at));
}

static bool respond(const call *self, const standing *shown, problem *error) {
    const webhook *hook = &shown->hook;
    json_t *body =
        json_pack("{s:s, s:b, s:s, s:s, s:o, s:I, s:I, s:o, s:o}", "url", hook->url, "signed",
                  *hook->secret != 0, "severity", alert_severities[hook->severity], "set_by",
                  hook->set_by, "set_at", json_time(hook->set_at), "pending",
                  (json_int_t)shown->pending, "dropped", (json_int_t)hook->dropped, "delivered_at",
                  json_time(hook->delivered_at), "failure", failure_json(&hook->failure));
    return call_respond(self, body, error);
}

static bool refuse_missing(problem *error) {
    return problem_set(error, PROBLEM_NOT_FOUND, "the station has no webhook");
}

static bool read_standing(database *db, void *context, problem *error) {
    standing *self = context;
    self->pending = webhook_pending(db);
    return webhook_read(db, &self->hook) || refuse_missing(error);
}

bool webhook_get(call *self, problem *error) {
    standing found;
    return store_read(self->api->storage, read_standing, &found, error) &&
           respond(self, &found, error);
}

static bool change(const call *self, store_work *work, void *context, problem *error) {
    if (!store_write(self->api->storage, work, context, error))
        return false;
    notifier_wake(self->api->notifier);
    return true;
}

static bool store_setting(database *db, void *context, problem *error) {
    standing *self = context;
    text_format(self->hook.set_by, sizeof self->hook.set_by, "%s", self->caller);
    webhook_set(db, &self->hook);
    return read_standing(db, self, error);
}

bool webhook_put(call *self, problem *error) {
    static const schema_member members[] = {
        {SCHEMA_FIELD(webhook, url, SCHEMA_TEXT), .required = true, .high = WEBHOOK_URL_LIMIT},
        {SCHEMA_FIELD(webhook, secret, SCHEMA_TEXT), .high = WEBHOOK_SECRET_LIMIT},
        {SCHEMA_FIELD(webhook, severity, SCHEMA_CHOICE), .choices = alert_severities},
        {0}};
    standing wanted = {.hook.severity = SEVERITY_WATCH, .caller = self->caller.name};
    return call_read_body(self, members, &wanted.hook, error) &&
           sender_check_url(wanted.hook.url, error) &&
           change(self, store_setting, &wanted, error) && respond(self, &wanted, error);
}

static bool store_removal(database *db, void *context, problem *error) {
    (void)context;
    return webhook_remove(db) || refuse_missing(error);
}

bool webhook_delete(call *self, problem *error) {
    return change(self, store_removal, NULL, error) && call_respond_nothing(self);
}

/* Without a webhook the work is refused, and so queues nothing. */
static bool store_test(database *db, void *context, problem *error) {
    standing *self = context;
    webhook_queue(db, &(alert_event){"test", self->caller, "", clock_wall()}, NULL, NULL);
    webhook_retry_now(db);
    return read_standing(db, self, error);
}

bool webhook_post_test(call *self, problem *error) {
    standing found = {.caller = self->caller.name};
    return change(self, store_test, &found, error) && respond(self, &found, error);
}
