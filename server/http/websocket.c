#include "server/http/websocket.h"

#include <fcntl.h>
#include <libwebsockets.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { CLIENT_LIMIT = 256, POLL_INTERVAL_US = 100000 };

typedef struct client {
    websocket_handoff handoff;
    char head[256];
    buffer outbox;
    size_t sent;
    bool closing;
    struct client *next; /* While it waits to be adopted. */
} client;

struct websockets {
    struct lws_context *context;
    struct lws_vhost *vhost;
    pthread_t thread;
    atomic_bool stopping;
    atomic_size_t count;
    pthread_mutex_t lock; /* Guards `waiting`. */
    client *waiting;
    client *adopting; /* Its callbacks can come before the adoption returns. */
    buffer frame;
};

static void end_client(websockets *self, client *ended) {
    if (self->adopting == ended)
        self->adopting = NULL;
    self->count--;
    buffer_release(&ended->outbox);
    ended->handoff.ended(ended->handoff.context);
    free(ended);
}

static client *take_waiting(websockets *self) {
    pthread_mutex_lock(&self->lock);
    client *next = self->waiting;
    if (next)
        self->waiting = next->next;
    pthread_mutex_unlock(&self->lock);
    return next;
}

static void adopt_waiting(websockets *self) {
    for (client *next = take_waiting(self); next; next = take_waiting(self)) {
        self->adopting = next;
        struct lws *socket = lws_adopt_socket_vhost_readbuf(self->vhost, next->handoff.socket,
                                                            next->head, strlen(next->head));
        if (self->adopting && socket)
            lws_set_opaque_user_data(socket, next);
        else if (self->adopting)
            end_client(self, next);
        self->adopting = NULL;
    }
}

/* The library allows one write for each time that the socket is ready. Returns -1 to close. */
static int write_next(websockets *self, struct lws *socket, client *to) {
    if (to->sent == to->outbox.size && !to->closing) {
        buffer_release(&to->outbox);
        to->sent = 0;
        to->closing = !to->handoff.feed.poll(to->handoff.feed.state, &to->outbox);
    }
    if (to->outbox.failed || (to->sent == to->outbox.size && to->closing)) {
        lws_close_reason(socket, LWS_CLOSE_STATUS_NORMAL, NULL, 0);
        return -1;
    }
    if (to->sent == to->outbox.size)
        return 0;
    span rest = {to->outbox.data + to->sent, to->outbox.size - to->sent};
    const span text = span_split(&rest, '\n');
    to->sent = to->outbox.size - rest.length;
    self->frame.failed = false;
    char *place = buffer_reserve(&self->frame, LWS_PRE + text.length);
    if (!place)
        return -1;
    memcpy(place + LWS_PRE, text.start, text.length);
    if (lws_write(socket, (unsigned char *)place + LWS_PRE, text.length, LWS_WRITE_TEXT) <
        (int)text.length)
        return -1;
    lws_callback_on_writable(socket);
    return 0;
}

static int on_event(struct lws *socket, enum lws_callback_reasons reason, void *user, void *in,
                    size_t length) {
    (void)user, (void)in, (void)length;
    websockets *self = lws_context_user(lws_get_context(socket));
    client *peer = lws_get_opaque_user_data(socket);
    if (!peer)
        peer = self->adopting;
    if (reason == LWS_CALLBACK_EVENT_WAIT_CANCELLED && !self->stopping) {
        adopt_waiting(self);
        lws_callback_on_writable_all_protocol(self->context, lws_get_protocol(socket));
    } else if (reason == LWS_CALLBACK_ESTABLISHED || reason == LWS_CALLBACK_TIMER) {
        lws_set_timer_usecs(socket, POLL_INTERVAL_US);
        lws_callback_on_writable(socket);
    } else if (reason == LWS_CALLBACK_SERVER_WRITEABLE && peer) {
        return write_next(self, socket, peer);
    } else if (reason == LWS_CALLBACK_WSI_DESTROY && peer) {
        end_client(self, peer);
    }
    return 0;
}

static void *serve(void *context) {
    websockets *self = context;
    pthread_setname_np(pthread_self(), "websockets");
    while (!self->stopping)
        lws_service(self->context, 0);
    return NULL;
}

static bool create_context(websockets *self) {
    static const struct lws_protocols protocols[] = {{.name = "cairn", .callback = on_event}, {0}};
    /* A peer that answers no ping, such as a laptop asleep, is dropped. */
    static const lws_retry_bo_t idle = {.secs_since_valid_ping = 30, .secs_since_valid_hangup = 90};
    const struct lws_context_creation_info settings = {.port = CONTEXT_PORT_NO_LISTEN_SERVER,
                                                       .protocols = protocols,
                                                       .options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS,
                                                       .retry_and_idle_policy = &idle,
                                                       .gid = -1,
                                                       .uid = -1,
                                                       .user = self};
    lws_set_log_level(0, NULL); /* It reports an error for every adopted socket. */
    self->context = lws_create_context(&settings);
    self->vhost = self->context ? lws_create_vhost(self->context, &settings) : NULL;
    return self->vhost != NULL;
}

static void destroy(websockets *self) {
    if (self->context)
        lws_context_destroy(self->context);
    for (client *next = take_waiting(self); next; next = take_waiting(self)) {
        close(next->handoff.socket);
        end_client(self, next);
    }
    buffer_release(&self->frame);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

websockets *websockets_start(problem *error) {
    websockets *self = calloc(1, sizeof *self);
    if (self) {
        pthread_mutex_init(&self->lock, NULL);
        if (create_context(self) && pthread_create(&self->thread, NULL, serve, self) == 0)
            return self;
        destroy(self);
    }
    problem_set(error, PROBLEM_INTERNAL, "cannot start the WebSocket server");
    return NULL;
}

bool websockets_adopt(websockets *self, const websocket_handoff *handoff, problem *error) {
    const bool has_room = ++self->count <= CLIENT_LIMIT;
    client *fresh = has_room ? calloc(1, sizeof *fresh) : NULL;
    const int socket = fresh ? fcntl(handoff->socket, F_DUPFD_CLOEXEC, 0) : -1;
    if (socket < 0) {
        self->count--;
        free(fresh);
        return problem_set(error, PROBLEM_UNAVAILABLE, "too many live connections: the limit is %d",
                           CLIENT_LIMIT);
    }
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    fresh->handoff = *handoff;
    fresh->handoff.socket = socket;
    text_format(fresh->head, sizeof fresh->head,
                "GET / HTTP/1.1\r\nHost: cairn\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: %s\r\n\r\n",
                handoff->key);
    pthread_mutex_lock(&self->lock);
    fresh->next = self->waiting;
    self->waiting = fresh;
    pthread_mutex_unlock(&self->lock);
    websockets_wake(self);
    return true;
}

/* The only call of the library that is safe from another thread. */
void websockets_wake(websockets *self) {
    lws_cancel_service(self->context);
}

size_t websockets_count(websockets *self) {
    return self->count;
}

void websockets_stop(websockets *self) {
    if (!self)
        return;
    self->stopping = true;
    websockets_wake(self);
    pthread_join(self->thread, NULL);
    destroy(self);
}
