/* Who is asking: tokens, the console's cookie, and the sign-in link. */
#ifndef SERVER_API_ACCESS_H
#define SERVER_API_ACCESS_H

#include "server/api/throttle.h"
#include "server/http/http.h"
#include "server/store/tokens.h"

enum { SECRET_SIZE = 64 };

/* Safe from any thread, once it is set up. */
typedef struct {
    store *storage;
    bool has_fixed_admin;
    secret_hash fixed_admin; /* Of CAIRN_ADMIN_TOKEN, which is never stored. */
    secret_hash link;
    cairn_time link_expires; /* On the steady clock. */
    char cookie_name[NAME_SIZE];
    throttle guesses;
} gate;

/* Enough to check again, later, that a caller is still allowed in. */
typedef struct {
    secret_hash hash;
    bool is_cookie;
} credential;

/* `fixed_admin` may be NULL. Writes the sign-in link's code, which holds for `link_life`. */
bool gate_init(gate *self, store *storage, const char *fixed_admin, cairn_time link_life,
               char link_code[SECRET_SIZE], problem *error);

/* Identifies a request by its bearer token or cookie, and counts a wrong token as a guess. A cookie
 * holds only from the console's own pages. */
bool gate_admit(gate *self, const http_request *request, credential *shown, token *caller,
                problem *error);

/* Checks again a credential that was once admitted. */
bool gate_identify(const gate *self, const credential *shown, token *caller, problem *error);

/* Stores a token, sets its id, and writes its secret, which cannot be had again. */
bool gate_issue(const gate *self, token *granted, char secret[SECRET_SIZE], problem *error);

/* Issues the first admin token, unless there is a fixed one or any was ever issued. `secret` is
 * left empty otherwise. */
bool gate_issue_first(const gate *self, char secret[SECRET_SIZE], problem *error);

/* Trades a token, or the link's code, for a cookie. */
bool gate_sign_in(gate *self, const char *secret, cairn_time life, char cookie[SECRET_SIZE],
                  token *caller, problem *error);

bool gate_sign_out(const gate *self, const credential *shown, problem *error);

#endif
