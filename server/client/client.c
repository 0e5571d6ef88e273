#include "server/client/client.h"

#include <stdlib.h>

#include "server/base/clock.h"
#include "server/base/json.h"
#include "server/client/transfer.h"

#define REPLY_LIMIT (16 * MIB)
#define PATIENCE (60 * CAIRN_SECOND)
#define PAUSE (CAIRN_SECOND / 2)

struct client {
    CURL *curl;
    struct curl_slist *headers;
    char url[1024], trouble[CURL_ERROR_SIZE];
    buffer reply;
    bool ever_reached; /* Until then a failure is a wrong address, and not worth waiting out. */
};

static size_t keep_reply(const char *bytes, size_t size, size_t count, void *context) {
    buffer *reply = context;
    buffer_append(reply, bytes, size * count);
    return reply->failed || reply->size > REPLY_LIMIT ? 0 : size * count;
}

static void configure(client *self, const char *token) {
    CURL *curl = self->curl;
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, self->headers);
    curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, token);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep_reply);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &self->reply);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, self->trouble);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, 10L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, 900L);
}

client *client_open(const char *url, const char *token, problem *error) {
    client *self = calloc(1, sizeof *self);
    if (self) {
        self->curl = transfer_create();
        self->headers = curl_slist_append(NULL, "Expect:"); /* Saves a round trip a batch. */
    }
    if (!self || !self->curl || !self->headers) {
        client_close(self);
        problem_out_of_memory(error);
        return NULL;
    }
    text_format(self->url, sizeof self->url, "%s", url);
    for (size_t end = strlen(self->url); end > 0 && self->url[end - 1] == '/';)
        self->url[--end] = 0;
    configure(self, token);
    return self;
}

void client_close(client *self) {
    if (!self)
        return;
    curl_easy_cleanup(self->curl);
    curl_slist_free_all(self->headers);
    buffer_release(&self->reply);
    free(self);
}

static void aim(client *self, const client_request *request) {
    char url[2048];
    text_format(url, sizeof url, "%s/api/v1%s%s%s%s%s", self->url,
                request->session ? "/sessions/" : "", request->session ? request->session : "",
                request->rover ? "/rovers/" : "", request->rover ? request->rover : "",
                request->tail ? request->tail : "");
    curl_easy_setopt(self->curl, CURLOPT_URL, url);
    curl_easy_setopt(self->curl, CURLOPT_CUSTOMREQUEST, request->method);
    if (request->body.start) {
        curl_easy_setopt(self->curl, CURLOPT_POSTFIELDS, request->body.start);
        curl_easy_setopt(self->curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body.length);
    } else {
        curl_easy_setopt(self->curl, CURLOPT_HTTPGET, 1L);
    }
}

static json_t *attempt(client *self, problem *error) {
    self->reply.size = 0;
    *self->trouble = 0;
    const CURLcode code = curl_easy_perform(self->curl);
    if (code != CURLE_OK) {
        problem_set(error, self->ever_reached ? PROBLEM_UNAVAILABLE : PROBLEM_INTERNAL,
                    "cannot reach the station at %s: %s", self->url,
                    *self->trouble ? self->trouble : curl_easy_strerror(code));
        return NULL;
    }
    self->ever_reached = true;
    long status = 0;
    curl_easy_getinfo(self->curl, CURLINFO_RESPONSE_CODE, &status);
    json_t *reply = json_read_object(buffer_span(&self->reply), error);
    if (reply && status / 100 == 2)
        return reply;
    const char *detail = json_string_value(json_object_get(reply, "detail"));
    if (detail)
        problem_set(error, (problem_kind)status, "the station refused (%ld): %s", status, detail);
    else
        problem_set(error, status / 100 == 5 ? PROBLEM_UNAVAILABLE : PROBLEM_INTERNAL,
                    "%s answered %ld, and not as a Cairn station does", self->url, status);
    json_decref(reply);
    return NULL;
}

json_t *client_send(client *self, const client_request *request, problem *error) {
    aim(self, request);
    const cairn_time deadline = clock_steady() + PATIENCE;
    for (;; clock_sleep(PAUSE)) {
        json_t *reply = attempt(self, error);
        /* A backlog always drains, so it is waited out however long it takes. */
        if (reply || !(error->kind == PROBLEM_TOO_MANY ||
                       (error->kind == PROBLEM_UNAVAILABLE && clock_steady() < deadline)))
            return reply;
    }
}

bool client_send_json(client *self, client_request request, const json_t *body, problem *error) {
    buffer text = {0};
    json_write(&text, body);
    request.body = buffer_span(&text);
    json_t *reply = buffer_ok(&text, error) ? client_send(self, &request, error) : NULL;
    const bool sent = reply != NULL;
    json_decref(reply);
    buffer_release(&text);
    return sent;
}

bool client_describe(client *self, const char *session, const char *rover,
                     const json_t *description, problem *error) {
    return client_send_json(self,
                            (client_request){.method = "PUT", .session = session, .rover = rover},
                            description, error);
}

bool client_uplink(client *self, const char *session, const char *rover, span records,
                   uplink_tally *tally, json_t **state, problem *error) {
    const char *tail = state ? "/telemetry?settled=true" : "/telemetry";
    json_t *reply =
        client_send(self, &(client_request){"POST", session, rover, tail, records}, error);
    if (!reply)
        return false;
    if (state)
        *state = json_incref(json_object_get(reply, "state"));
    tally->accepted += (size_t)json_integer_value(json_object_get(reply, "accepted"));
    tally->duplicates += (size_t)json_integer_value(json_object_get(reply, "duplicates"));
    json_decref(reply);
    return true;
}
