/* Posts one notice at a time to a webhook, without ever waiting for the receiver. For one thread,
 * but for sender_wake. */
#ifndef SERVER_NOTIFY_SENDER_H
#define SERVER_NOTIFY_SENDER_H

#include "server/store/webhook.h"

typedef struct sender sender;

/* Whether notices can be posted there. The problem does not repeat the URL. */
bool sender_check_url(const char *url, problem *error);

/* NULL when out of memory. */
sender *sender_create(void);
void sender_destroy(sender *self);

/* Starts an attempt, and keeps neither argument. False when out of memory. */
bool sender_begin(sender *self, const webhook *to, const json_t *notice);

void sender_abandon(sender *self);

typedef enum { SENDING_UNFINISHED, SENDING_DELIVERED, SENDING_FAILED } sending;

/* Moves any attempt on, and says how it stands. `detail` tells of a failure, in words that hold
 * nothing of the URL or the reply. */
sending sender_advance(sender *self, char *detail, size_t size);

/* Sleeps until there is something to move on, sender_wake is called, or the time has passed. */
void sender_wait(sender *self, cairn_time patience);
void sender_wake(sender *self);

#endif
