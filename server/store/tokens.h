/* Tokens, and the console's logins. Only hashes of their secrets are ever stored. */
#ifndef SERVER_STORE_TOKENS_H
#define SERVER_STORE_TOKENS_H

#include "server/store/store.h"

enum {
    TOKEN_LIMIT = 100000,
    LOGIN_LIMIT = 1000, /* For one token. A further one ends the oldest. */
};

typedef struct {
    unsigned char bytes[32];
} secret_hash;

typedef enum { ROLE_VIEWER, ROLE_OPERATOR, ROLE_ADMIN, ROLE_ROVER } role;

extern const char *const role_names[]; /* Ends with NULL. */

typedef struct {
    int64_t id; /* 0 for one that is not stored. */
    char name[NAME_SIZE];
    role role;
    char session[NAME_SIZE], rover[NAME_SIZE]; /* Empty but for ROLE_ROVER. */
    cairn_time created_at;
} token;

/* Sets the token's id. */
bool tokens_add(database *db, token *granted, const secret_hash *hash, problem *error);

bool tokens_find(database *db, const secret_hash *hash, token *found);

/* Appends every token to `tokens`. */
void tokens_list(database *db, buffer *tokens);

bool tokens_revoke(database *db, int64_t id);

/* Whether any token was ever issued, revoked since or not. */
bool tokens_ever_issued(database *db);

typedef struct {
    secret_hash hash;
    bool by_link; /* Otherwise it stands and falls with the token of `token_hash`. */
    secret_hash token_hash;
    cairn_time expires_at;
} login;

/* Also forgets those that have expired. */
void logins_add(database *db, const login *fresh);

/* Only finds one that has not expired. */
bool logins_find(database *db, const secret_hash *hash, login *found);

void logins_remove(database *db, const secret_hash *hash);

#endif
