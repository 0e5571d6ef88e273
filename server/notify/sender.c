#include "server/notify/sender.h"

#include <sodium.h>
#include <stdlib.h>

#include "server/base/json.h"
#include "server/client/transfer.h"

enum { TIMEOUT_SECONDS = 10, REPLY_LIMIT = 64 * 1024 };

struct sender {
    CURLM *multi;
    CURL *curl;
    struct curl_slist *headers; /* NULL between attempts. */
    buffer body;
    size_t reply_size;
};

bool sender_check_url(const char *url, problem *error) {
    CURLU *parsed = curl_url();
    char *scheme = NULL;
    const bool usable = parsed && curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK &&
                        curl_url_get(parsed, CURLUPART_SCHEME, &scheme, 0) == CURLUE_OK &&
                        (strcmp(scheme, "http") == 0 || strcmp(scheme, "https") == 0);
    curl_free(scheme);
    curl_url_cleanup(parsed);
    return usable || problem_in_member(error, "url", "", "must be an http:// or https:// URL");
}

static size_t discard_reply(const char *bytes, size_t size, size_t count, void *context) {
    (void)bytes;
    sender *self = context;
    self->reply_size += size * count;
    return self->reply_size > REPLY_LIMIT ? 0 : size * count;
}

static void configure(sender *self) {
    CURL *curl = self->curl;
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, discard_reply);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, self);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, discard_reply);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, self);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)TIMEOUT_SECONDS);
#if CURL_AT_LEAST_VERSION(7, 87, 0)
    /* Or abandoning an attempt would wait for its name to be resolved. */
    curl_easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L);
#endif
}

sender *sender_create(void) {
    sender *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->curl = transfer_create(); /* First, because it sets libcurl up. */
    self->multi = self->curl ? curl_multi_init() : NULL;
    if (!self->multi) {
        sender_destroy(self);
        return NULL;
    }
    configure(self);
    return self;
}

void sender_destroy(sender *self) {
    if (!self)
        return;
    sender_abandon(self);
    curl_easy_cleanup(self->curl);
    curl_multi_cleanup(self->multi);
    free(self);
}

static bool add_header(sender *self, const char *line) {
    struct curl_slist *longer = curl_slist_append(self->headers, line);
    if (longer)
        self->headers = longer;
    return longer != NULL;
}

static bool add_signature(sender *self, const char *secret) {
    unsigned char digest[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, (const unsigned char *)secret, strlen(secret));
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)self->body.data, self->body.size);
    crypto_auth_hmacsha256_final(&state, digest);
    char hex[2 * sizeof digest + 1], line[sizeof hex + 32];
    text_format(line, sizeof line, "X-Cairn-Signature: sha256=%s",
                sodium_bin2hex(hex, sizeof hex, digest, sizeof digest));
    return add_header(self, line);
}

static bool prepare(sender *self, const webhook *to, const json_t *notice) {
    json_write(&self->body, notice);
    if (self->body.failed || !add_header(self, "Content-Type: application/json") ||
        !add_header(self, "Expect:") || (*to->secret && !add_signature(self, to->secret)))
        return false;
    self->reply_size = 0;
    curl_easy_setopt(self->curl, CURLOPT_HTTPHEADER, self->headers);
    curl_easy_setopt(self->curl, CURLOPT_POSTFIELDS, self->body.data);
    curl_easy_setopt(self->curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)self->body.size);
    return curl_easy_setopt(self->curl, CURLOPT_URL, to->url) == CURLE_OK;
}

bool sender_begin(sender *self, const webhook *to, const json_t *notice) {
    if (prepare(self, to, notice) && curl_multi_add_handle(self->multi, self->curl) == CURLM_OK)
        return true;
    sender_abandon(self);
    return false;
}

void sender_abandon(sender *self) {
    if (self->headers)
        curl_multi_remove_handle(self->multi, self->curl);
    curl_slist_free_all(self->headers);
    self->headers = NULL;
    buffer_release(&self->body);
}

sending sender_advance(sender *self, char *detail, size_t size) {
    int count;
    curl_multi_perform(self->multi, &count);
    const CURLMsg *end = curl_multi_info_read(self->multi, &count);
    if (!end)
        return SENDING_UNFINISHED;
    /* The status decides, even if the rest of the reply was too long or too slow. */
    long status = 0;
    curl_easy_getinfo(self->curl, CURLINFO_RESPONSE_CODE, &status);
    if (status >= 200)
        text_format(detail, size, "the receiver answered %ld", status);
    else
        text_format(detail, size, "no answer: %s", curl_easy_strerror(end->data.result));
    sender_abandon(self);
    return status / 100 == 2 ? SENDING_DELIVERED : SENDING_FAILED;
}

void sender_wait(sender *self, cairn_time patience) {
    const cairn_time milliseconds = (cairn_time_later(patience, 0) + 999) / 1000;
    curl_multi_poll(self->multi, NULL, 0, (int)milliseconds, NULL);
}

void sender_wake(sender *self) {
    curl_multi_wakeup(self->multi);
}
