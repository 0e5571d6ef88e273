#include "server/mission/networks/library.h"

#include <stdlib.h>

#include "server/base/turnstile.h"
#include "server/mission/networks/inquiry.h"
#include "server/store/networks.h"

/* Places and queues together stay well short of the handler threads that waits for inference leave
 * over, so uplink always finds one. */
enum { LIGHT_PLACES = 4, LIGHT_QUEUE = 24, HEAVY_PLACES = 2, HEAVY_QUEUE = 8 };
#define PATIENCE (30 * CAIRN_SECOND)

/* A query on a larger tree is heavy. */
#define LIGHT_TREE_LIMIT ((size_t)1000000)

enum { CACHE_LENGTH = 16 };
#define CACHE_WEIGHT_LIMIT (256 * MIB)

/* An id stands for one version, so what was replaced or deleted is never found, and ages out. */
typedef struct {
    int64_t id;
    model *held;
} cached;

struct library {
    store *storage;
    turnstile light, heavy;
    pthread_mutex_t lock; /* Of the cache. */
    size_t count;
    cached recent[CACHE_LENGTH + 1]; /* The last used is first. */
};

library *library_open(store *storage) {
    library *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->storage = storage;
    turnstile_init(&self->light, LIGHT_PLACES, LIGHT_QUEUE);
    turnstile_init(&self->heavy, HEAVY_PLACES, HEAVY_QUEUE);
    pthread_mutex_init(&self->lock, NULL);
    return self;
}

void library_close(library *self) {
    if (!self)
        return;
    for (size_t i = 0; i < self->count; i++)
        model_release(self->recent[i].held);
    turnstile_release(&self->light);
    turnstile_release(&self->heavy);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

static bool enter(turnstile *way, problem *error) {
    return turnstile_enter(way, PATIENCE) ||
           problem_set(error, PROBLEM_UNAVAILABLE, "too many requests are working on networks");
}

/* The last used always stays, whatever it weighs. */
static void trim(library *self) {
    pthread_mutex_lock(&self->lock);
    size_t kept = 0;
    for (size_t weight = 0; kept < self->count && kept < CACHE_LENGTH; kept++) {
        weight += model_weight(self->recent[kept].held);
        if (kept > 0 && weight > CACHE_WEIGHT_LIMIT)
            break;
    }
    while (self->count > kept)
        model_release(self->recent[--self->count].held);
    pthread_mutex_unlock(&self->lock);
}

/* Shares the model of that id, which becomes `fresh` if there is none. NULL if that is, too. */
static model *use(library *self, int64_t id, model *fresh) {
    pthread_mutex_lock(&self->lock);
    size_t at = 0;
    while (at < self->count && self->recent[at].id != id)
        at++;
    if (at == self->count && fresh) {
        if (self->count > CACHE_LENGTH)
            model_release(self->recent[--self->count].held);
        at = self->count++;
        self->recent[at] = (cached){id, model_share(fresh)};
    }
    model *found = at < self->count ? model_share(self->recent[at].held) : NULL;
    if (found) {
        memmove(self->recent + 1, self->recent, at * sizeof(cached));
        self->recent[0] = (cached){id, found};
    }
    pthread_mutex_unlock(&self->lock);
    if (fresh)
        trim(self);
    return found;
}

static model *load(library *self, const char *name, problem *error) {
    network_entry entry;
    buffer file = {0};
    model *fresh = networks_find(self->storage, name, &entry, &file, error)
                       ? model_read(buffer_span(&file), name, error)
                       : NULL;
    buffer_release(&file);
    model *found = fresh ? use(self, entry.id, fresh) : NULL;
    model_release(fresh);
    return found;
}

model *library_find(library *self, const char *name, problem *error) {
    network_entry entry;
    if (!networks_find(self->storage, name, &entry, NULL, error))
        return NULL;
    model *found = use(self, entry.id, NULL);
    if (!found && enter(&self->light, error)) {
        found = load(self, name, error);
        turnstile_leave(&self->light);
    }
    return found;
}

model *library_read(library *self, const char *name, span file, problem *error) {
    if (!enter(&self->light, error))
        return NULL;
    model *fresh = model_read(file, name, error);
    turnstile_leave(&self->light);
    return fresh;
}

bool library_save(library *self, model *fresh, span file, bool *created, problem *error) {
    network_entry entry = {.nodes = (int64_t)fresh->network->node_count};
    text_format(entry.name, sizeof entry.name, "%s", fresh->network->name);
    if (!networks_save(self->storage, &entry, file, created, error))
        return false;
    model_release(use(self, entry.id, fresh));
    return true;
}

/* Heavy, since nothing tells beforehand how large a tree will be. */
const cairn_junction *library_compile(library *self, model *wanted, problem *error) {
    if (wanted->tree || wanted->too_wide)
        return model_tree(wanted, error);
    if (!enter(&self->heavy, error))
        return NULL;
    const cairn_junction *tree = model_tree(wanted, error);
    trim(self);
    turnstile_leave(&self->heavy);
    return tree;
}

static json_t *ask(library *self, model *asked, const json_t *question, problem *error) {
    const cairn_junction *tree = library_compile(self, asked, error);
    if (!tree)
        return NULL;
    const bool is_heavy =
        inquiry_eliminates(question) || cairn_junction_size(tree) > LIGHT_TREE_LIMIT;
    turnstile *way = is_heavy ? &self->heavy : &self->light;
    if (!enter(way, error))
        return NULL;
    json_t *answer = inquiry_answer(asked->network, tree, question, error);
    turnstile_leave(way);
    return answer;
}

json_t *library_ask(library *self, const char *name, const json_t *question, problem *error) {
    model *asked = library_find(self, name, error);
    json_t *answer = asked ? ask(self, asked, question, error) : NULL;
    model_release(asked);
    return answer;
}

bool library_write(library *self, const char *name, network_writer *write, buffer *out,
                   problem *error) {
    model *wanted = library_find(self, name, error);
    const bool entered = wanted && enter(&self->light, error);
    if (entered) {
        write(out, wanted->network);
        turnstile_leave(&self->light);
    }
    model_release(wanted);
    return entered && buffer_ok(out, error) &&
           (out->size <= NETWORK_OUTPUT_LIMIT ||
            problem_set(error, PROBLEM_INVALID,
                        "in this format the network would pass %zu MiB; ask for xmlbif or json",
                        NETWORK_OUTPUT_LIMIT / MIB));
}
