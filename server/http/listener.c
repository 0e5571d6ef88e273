#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/base/text.h"

bool endpoint_parse(const char *text, endpoint *out, problem *error) {
    const char *colon = strrchr(text, ':');
    span host = {text, colon ? (size_t)(colon - text) : 0};
    if (host.length > 2 && host.start[0] == '[' && host.start[host.length - 1] == ']')
        host = (span){host.start + 1, host.length - 2};
    if (host.length > 0 && span_copy(host, out->host, sizeof out->host) &&
        span_copy(span_of(colon + 1), out->port, sizeof out->port) && *out->port &&
        strspn(out->port, "0123456789") == strlen(out->port) &&
        strtol(out->port, NULL, 10) <= 65535)
        return true;
    return problem_set(error, PROBLEM_INVALID, "\"%s\" is not HOST:PORT, such as 127.0.0.1:8080",
                       text);
}

/* -1 on failure, with errno set. */
static int listen_at(const struct addrinfo *place) {
    const int on = 1;
    const int fd = socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 || (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
                   bind(fd, place->ai_addr, place->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0))
        return fd;
    const int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

static void describe(const endpoint *at, listener *out) {
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char port[NI_MAXSERV] = "";
    if (getsockname(out->socket, (struct sockaddr *)&bound, &size) == 0)
        getnameinfo((struct sockaddr *)&bound, size, NULL, 0, port, sizeof port, NI_NUMERICSERV);
    const char *host = strcmp(at->host, "0.0.0.0") == 0 ? "127.0.0.1"
                       : strcmp(at->host, "::") == 0    ? "::1"
                                                        : at->host;
    text_format(out->url, sizeof out->url, strchr(host, ':') ? "http://[%s]:%s" : "http://%s:%s",
                host, port);
}

bool listener_open(const endpoint *at, listener *out, problem *error) {
    const struct addrinfo hints = {.ai_flags = AI_PASSIVE | AI_NUMERICSERV,
                                   .ai_socktype = SOCK_STREAM};
    struct addrinfo *places;
    const int unresolved = getaddrinfo(at->host, at->port, &hints, &places);
    if (unresolved)
        return problem_set(error, PROBLEM_INVALID, "cannot listen on %s: %s", at->host,
                           gai_strerror(unresolved));
    int cause = 0;
    out->socket = -1;
    for (const struct addrinfo *place = places; place && out->socket < 0 && cause != EADDRINUSE;
         place = place->ai_next) {
        out->socket = listen_at(place);
        cause = errno;
    }
    freeaddrinfo(places);
    if (out->socket < 0)
        return problem_set(error, cause == EADDRINUSE ? PROBLEM_CONFLICT : PROBLEM_INTERNAL,
                           "cannot listen on %s:%s: %s", at->host, at->port, strerror(cause));
    describe(at, out);
    return true;
}
