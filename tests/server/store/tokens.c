#include "server/store/tokens.h"
#include "server/base/clock.h"
#include "tests/server/store/scratch.h"

static bool issue_past_the_limit(database *db, void *context, problem *error) {
    (void)context;
    sql_run(db,
            "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?)"
            " INSERT INTO tokens SELECT i, CAST(i AS BLOB), '', 'viewer', '', '', 0 FROM n",
            SQL_ARGS(sql_int(TOKEN_LIMIT - 1)));
    ASSERT(tokens_add(db, &(token){.name = "last"}, &(secret_hash){{1}}, error));
    return tokens_add(db, &(token){.name = "one more"}, &(secret_hash){{2}}, error);
}

TEST(tokens_are_refused_past_their_limit) {
    problem error;
    ASSERT(!store_write(scratch_store(), issue_past_the_limit, NULL, &error));
    ASSERT_CONTAINS(error.detail, "at most 100000 tokens");
}

static login numbered_login(int number, unsigned char owner) {
    login made = {.token_hash = {{owner}},
                  .expires_at = clock_wall() + CAIRN_SECOND * (600 + number)};
    memcpy(&made.hash, &number, sizeof number);
    return made;
}

static bool sign_in_past_the_limit(database *db, void *context, problem *error) {
    (void)context, (void)error;
    enum { COUNT = LOGIN_LIMIT + 3 };
    for (int i = 0; i < COUNT; i++) {
        const login next = numbered_login(i, i > 0);
        logins_add(db, &next);
    }
    for (int i = 0; i < COUNT; i++) {
        const login wanted = numbered_login(i, 0);
        login found;
        ASSERT(logins_find(db, &wanted.hash, &found) == (i != 1 && i != 2));
    }
    return true;
}

TEST(sign_ins_past_the_limit_end_the_oldest_of_their_own_token) {
    problem error;
    ASSERT(store_write(scratch_store(), sign_in_past_the_limit, NULL, &error));
}
