/* What the estimates showed when an alert was raised. */
#ifndef SERVER_STORE_EVIDENCE_H
#define SERVER_STORE_EVIDENCE_H

#include "server/store/store.h"

/* Sets or replaces it. `facts` is a JSON object. */
void evidence_save(database *db, int64_t alert_id, span facts);

#endif
