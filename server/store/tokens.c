#include "server/store/tokens.h"

#include "server/base/clock.h"

#define SELECT_TOKENS "SELECT id, name, role, session, rover, created_at FROM tokens"

const char *const role_names[] = {"viewer", "operator", "admin", "rover", NULL};

static sql_value sql_hash(const secret_hash *hash) {
    return sql_blob(hash ? hash->bytes : NULL, sizeof(secret_hash));
}

bool tokens_add(database *db, token *granted, const secret_hash *hash, problem *error) {
    if (sql_number(db, "SELECT count(*) FROM tokens", NULL, 0) >= TOKEN_LIMIT)
        return problem_set(error, PROBLEM_CONFLICT, "there may be at most %d tokens: revoke some",
                           TOKEN_LIMIT);
    granted->id =
        sql_number(db,
                   "INSERT INTO tokens (hash, name, role, session, rover, created_at)"
                   " VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
                   SQL_ARGS(sql_hash(hash), sql_text(granted->name),
                            sql_text(role_names[granted->role]), sql_text(granted->session),
                            sql_text(granted->rover), sql_time(granted->created_at)),
                   0);
    return true;
}

/* False for a role that this version does not know. */
static bool token_in_row(sqlite3_stmt *query, token *out) {
    const int known = text_choice(role_names, (const char *)sqlite3_column_text(query, 2));
    *out = (token){.id = sqlite3_column_int64(query, 0),
                   .role = (role)known,
                   .created_at = sqlite3_column_int64(query, 5)};
    span_copy(sql_column_bytes(query, 1), out->name, sizeof out->name);
    span_copy(sql_column_bytes(query, 3), out->session, sizeof out->session);
    span_copy(sql_column_bytes(query, 4), out->rover, sizeof out->rover);
    return known >= 0;
}

bool tokens_find(database *db, const secret_hash *hash, token *found) {
    sqlite3_stmt *query = sql_query(db, SELECT_TOKENS " WHERE hash = ?", SQL_ARGS(sql_hash(hash)));
    return sql_row(db, query) && token_in_row(query, found);
}

void tokens_list(database *db, buffer *tokens) {
    sqlite3_stmt *query = sql_query(db, SELECT_TOKENS " ORDER BY id", NULL);
    token found;
    while (sql_row(db, query))
        if (token_in_row(query, &found))
            buffer_append(tokens, &found, sizeof found);
}

bool tokens_revoke(database *db, int64_t id) {
    return sql_run(db, "DELETE FROM tokens WHERE id = ?", SQL_ARGS(sql_int(id))) > 0;
}

bool tokens_ever_issued(database *db) {
    return sql_number(db, "SELECT seq FROM sqlite_sequence WHERE name = 'tokens'", NULL, 0) > 0;
}

void logins_add(database *db, const login *fresh) {
    const sql_value owner = sql_hash(fresh->by_link ? NULL : &fresh->token_hash);
    sql_run(db,
            "DELETE FROM logins WHERE expires_at <= ?1 OR hash IN (SELECT hash FROM logins"
            " WHERE token_hash IS ?2 ORDER BY expires_at DESC LIMIT -1 OFFSET ?3)",
            SQL_ARGS(sql_time(clock_wall()), owner, sql_int(LOGIN_LIMIT - 1)));
    sql_run(db, "INSERT INTO logins VALUES (?, ?, ?)",
            SQL_ARGS(sql_hash(&fresh->hash), owner, sql_time(fresh->expires_at)));
}

bool logins_find(database *db, const secret_hash *hash, login *found) {
    sqlite3_stmt *query = sql_query(db,
                                    "SELECT token_hash IS NULL, token_hash, expires_at FROM logins"
                                    " WHERE hash = ? AND expires_at > ?",
                                    SQL_ARGS(sql_hash(hash), sql_time(clock_wall())));
    if (!sql_row(db, query))
        return false;
    const span token_hash = sql_column_bytes(query, 1);
    *found = (login){.hash = *hash,
                     .by_link = sqlite3_column_int(query, 0),
                     .expires_at = sqlite3_column_int64(query, 2)};
    if (token_hash.length == sizeof found->token_hash)
        memcpy(&found->token_hash, token_hash.start, token_hash.length);
    return true;
}

void logins_remove(database *db, const secret_hash *hash) {
    sql_run(db, "DELETE FROM logins WHERE hash = ?", SQL_ARGS(sql_hash(hash)));
}
