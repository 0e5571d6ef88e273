#include "server/api/access.h"

#include <sodium.h>

#include "server/base/clock.h"

/* Secrets are long and random, so a quick hash is enough to keep them off the disk. */
static secret_hash hash_of(const char *secret) {
    const span text = span_trimmed(span_of(secret));
    secret_hash hash;
    crypto_generichash(hash.bytes, sizeof hash.bytes, (const unsigned char *)text.start,
                       text.length, NULL, 0);
    return hash;
}

static bool same_hash(const secret_hash *a, const secret_hash *b) {
    return sodium_memcmp(a->bytes, b->bytes, sizeof a->bytes) == 0;
}

static secret_hash new_secret(const char *prefix, char secret[SECRET_SIZE]) {
    unsigned char bytes[24];
    char hex[2 * sizeof bytes + 1];
    randombytes_buf(bytes, sizeof bytes);
    text_format(secret, SECRET_SIZE, "%s%s", prefix,
                sodium_bin2hex(hex, sizeof hex, bytes, sizeof bytes));
    return hash_of(secret);
}

bool gate_init(gate *self, store *storage, const char *fixed_admin, cairn_time link_life,
               char link_code[SECRET_SIZE], problem *error) {
    if (sodium_init() < 0)
        return problem_set(error, PROBLEM_INTERNAL, "cannot start libsodium");
    *self = (gate){.storage = storage,
                   .link = new_secret("", link_code),
                   .link_expires = clock_steady() + link_life,
                   .guesses = THROTTLE_INITIALIZER};
    self->has_fixed_admin = fixed_admin && span_trimmed(span_of(fixed_admin)).length > 0;
    if (self->has_fixed_admin)
        self->fixed_admin = hash_of(fixed_admin);
    /* Browsers share cookies between ports, so two stations on one host need two names. */
    text_format(self->cookie_name, sizeof self->cookie_name, "cairn_%s", store_station_id(storage));
    return true;
}

static bool find_credential(const gate *self, const http_request *request, credential *found,
                            problem *error) {
    const char *bearer = http_bearer_token(request);
    const char *secret = bearer ? bearer : http_cookie(request, self->cookie_name);
    if (!secret)
        return problem_set(error, PROBLEM_UNAUTHENTICATED,
                           "a token is needed, as \"Authorization: Bearer TOKEN\"");
    *found = (credential){hash_of(secret), !bearer};
    /* Browsers name the origin of every request but a plain read. */
    const origin_check origin = http_origin(request);
    const bool plain_read = strcmp(request->method, "GET") == 0 && !http_header(request, "Upgrade");
    return bearer || origin == ORIGIN_OURS || (origin == ORIGIN_ABSENT && plain_read) ||
           problem_set(error, PROBLEM_FORBIDDEN,
                       "the console's cookie holds only for the console's own origin; a proxy must "
                       "pass the Host header on");
}

typedef struct {
    const gate *gate;
    credential shown;
    token *caller;
} inquiry;

static const token built_in_admin = {.name = "admin", .role = ROLE_ADMIN};

static bool is_fixed_admin(const gate *self, const secret_hash *hash) {
    return self->has_fixed_admin && same_hash(hash, &self->fixed_admin);
}

static bool look_up(database *db, void *context, problem *error) {
    const inquiry *asked = context;
    login session = {.token_hash = asked->shown.hash};
    if (asked->shown.is_cookie && !logins_find(db, &asked->shown.hash, &session))
        return problem_set(error, PROBLEM_UNAUTHENTICATED, "the sign-in has ended; sign in again");
    *asked->caller = built_in_admin;
    return session.by_link || is_fixed_admin(asked->gate, &session.token_hash) ||
           tokens_find(db, &session.token_hash, asked->caller) ||
           problem_set(error, PROBLEM_UNAUTHENTICATED,
                       "the token is not known here, or has been revoked");
}

bool gate_identify(const gate *self, const credential *shown, token *caller, problem *error) {
    return store_read(self->storage, look_up, &(inquiry){self, *shown, caller}, error);
}

static bool try_secret(gate *self, const char *secret, secret_hash hash, token *caller,
                       problem *error) {
    const attempt made = {hash, span_trimmed(span_of(secret)).length,
                          gate_identify(self, &(credential){hash, false}, caller, error)};
    if (!made.right && error->kind != PROBLEM_UNAUTHENTICATED)
        return false;
    return throttle_admit(&self->guesses, &made, error) && made.right;
}

bool gate_admit(gate *self, const http_request *request, credential *shown, token *caller,
                problem *error) {
    return find_credential(self, request, shown, error) &&
           (shown->is_cookie
                ? gate_identify(self, shown, caller, error)
                : try_secret(self, http_bearer_token(request), shown->hash, caller, error));
}

typedef struct {
    token *granted;
    secret_hash hash;
    bool only_if_first;
} grant;

static bool store_grant(database *db, void *context, problem *error) {
    grant *self = context;
    self->granted->created_at = clock_wall();
    return (self->only_if_first && tokens_ever_issued(db)) ||
           tokens_add(db, self->granted, &self->hash, error);
}

bool gate_issue(const gate *self, token *granted, char secret[SECRET_SIZE], problem *error) {
    return store_write(self->storage, store_grant,
                       &(grant){granted, new_secret("cairn_", secret), false}, error);
}

bool gate_issue_first(const gate *self, char secret[SECRET_SIZE], problem *error) {
    token first = built_in_admin;
    const bool stored = self->has_fixed_admin ||
                        store_write(self->storage, store_grant,
                                    &(grant){&first, new_secret("cairn_", secret), true}, error);
    if (!first.id)
        *secret = 0;
    return stored;
}

static bool store_login(database *db, void *context, problem *error) {
    (void)error;
    logins_add(db, context);
    return true;
}

bool gate_sign_in(gate *self, const char *secret, cairn_time life, char cookie[SECRET_SIZE],
                  token *caller, problem *error) {
    login fresh = {.hash = new_secret("", cookie),
                   .token_hash = hash_of(secret),
                   .expires_at = clock_wall() + life};
    fresh.by_link = same_hash(&fresh.token_hash, &self->link);
    *caller = built_in_admin;
    if (fresh.by_link && clock_steady() > self->link_expires)
        return problem_set(
            error, PROBLEM_UNAUTHENTICATED,
            "the sign-in link has expired; use a token, or restart the station for a new link");
    if (!fresh.by_link && !try_secret(self, secret, fresh.token_hash, caller, error))
        return false;
    if (caller->role == ROLE_ROVER)
        return problem_set(error, PROBLEM_FORBIDDEN, "a rover's token cannot open the console");
    return store_write(self->storage, store_login, &fresh, error);
}

static bool remove_login(database *db, void *context, problem *error) {
    (void)error;
    logins_remove(db, context);
    return true;
}

bool gate_sign_out(const gate *self, const credential *shown, problem *error) {
    return !shown->is_cookie ||
           store_write(self->storage, remove_login, (void *)&shown->hash, error);
}
