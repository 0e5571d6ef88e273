#include <microhttpd.h>
#include <strings.h>

#include "server/http/http.h"

const char *http_header(const http_request *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

/* A name with no '=' is given as empty, so that it is refused and not passed over. */
const char *http_query(const http_request *request, const char *name) {
    const char *value = NULL;
    const bool present = MHD_lookup_connection_value_n(request->connection, MHD_GET_ARGUMENT_KIND,
                                                       name, strlen(name), &value, NULL) == MHD_YES;
    return present && !value ? "" : value;
}

const char *http_cookie(const http_request *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND, name);
}

const char *http_bearer_token(const http_request *request) {
    static const char scheme[] = "Bearer ";
    const char *value = http_header(request, "Authorization");
    if (!value || strncasecmp(value, scheme, strlen(scheme)) != 0)
        return NULL;
    value += strlen(scheme);
    return value + strspn(value, " ");
}

origin_check http_origin(const http_request *request) {
    const char *origin = http_header(request, "Origin"), *host = http_header(request, "Host");
    if (!origin)
        return ORIGIN_ABSENT;
    /* Either scheme will do, since a proxy in front may end TLS. */
    const char *authority = strstr(origin, "://");
    return authority && host && strcasecmp(authority + 3, host) == 0 ? ORIGIN_OURS : ORIGIN_FOREIGN;
}

static bool is_websocket_key(const char *key) {
    static const char base64[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    return key && strlen(key) == 24 && strspn(key, base64) == 24;
}

bool http_check_upgrade(const http_request *request, problem *error) {
    const char *upgrade = http_header(request, "Upgrade");
    const char *version = http_header(request, "Sec-WebSocket-Version");
    if (!upgrade || strcasecmp(upgrade, "websocket") != 0 || !version || strcmp(version, "13") != 0)
        return problem_set(error, PROBLEM_UPGRADE_REQUIRED,
                           "this route is a WebSocket, version 13");
    return is_websocket_key(http_header(request, "Sec-WebSocket-Key")) ||
           problem_set(error, PROBLEM_MALFORMED, "Sec-WebSocket-Key must be 16 bytes in base64");
}
