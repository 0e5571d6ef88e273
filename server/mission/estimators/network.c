/* The posteriors of the network that is attached to a rover, given its latest telemetry. */
#include <math.h>

#include "server/base/decimal.h"
#include "server/formats/network_json.h"
#include "server/mission/estimator.h"

/* An alarm ends this far below its threshold, or at half of it if that is nearer. */
#define HYSTERESIS 0.1

typedef struct {
    size_t state; /* CAIRN_NOT_FOUND for no evidence. */
    double value; /* Of soft evidence; NaN for hard. */
} finding;

typedef struct {
    finding findings[BINDING_LIMIT]; /* By binding. */
    unsigned alarms;
    json_t *shown; /* NULL once the findings have changed. Never changed, so copies share it. */

    /* These last only until `finish`, while the settings keep the network alive. */
    cairn_query *query;
    bool inferred, possible;
} diagnosis;

static const finding nothing = {CAIRN_NOT_FOUND, NAN};

static bool start(void *state, const settings *with) {
    (void)with;
    diagnosis *self = state;
    for (size_t i = 0; i < BINDING_LIMIT; i++)
        self->findings[i] = nothing;
    return true;
}

/* An exact match first, since two states may differ only in case. */
static finding named(const cairn_node *node, span text) {
    for (size_t i = 0; i < node->state_count; i++)
        if (span_is(text, node->states[i]))
            return (finding){i, NAN};
    for (size_t i = 0; i < node->state_count; i++)
        if (span_is_in_any_case(span_trimmed(text), node->states[i]))
            return (finding){i, NAN};
    return nothing;
}

static finding flagged(const cairn_node *node, bool flag) {
    const finding found = named(node, span_of(flag ? "true" : "false"));
    return found.state != CAIRN_NOT_FOUND ? found : named(node, span_of(flag ? "yes" : "no"));
}

/* Without bins, a number is a code that a state is named after. */
static finding coded(const cairn_node *node, double value) {
    decimal name;
    for (size_t i = 0; i < node->state_count; i++)
        if (decimal_parse(span_of(node->states[i]), &name) && name.value == value)
            return (finding){i, NAN};
    return nothing;
}

static finding measured(const node_binding *binding, const cairn_node *node, double value) {
    if (isnan(value))
        return nothing;
    if (binding->edge_count + 1 != node->state_count)
        return coded(node, value);
    size_t bin = 0;
    while (bin < binding->edge_count && value >= binding->edges[bin])
        bin++;
    return (finding){bin, binding->sigma > 0 && isfinite(value) ? value : NAN};
}

/* Leaves `latest` as it is if the record does not have the source. */
static void look_in(const record *source, const node_binding *binding, const cairn_node *node,
                    finding *latest) {
    if (!record_has(source, binding->member))
        return;
    if (member_is_group(binding->member) && record_has_slot(source, binding->slot))
        *latest = measured(binding, node, source->number[binding->slot]);
    for (size_t i = 0; i < record_entry_count(source); i++) {
        const record_entry *entry = record_entry_at(source, i);
        if (entry->member != binding->member || strcmp(entry->name, binding->entry) != 0)
            continue;
        if (entry->type == ENTRY_NUMBERS)
            *latest =
                measured(binding, node, entry->count ? *record_entry_numbers(source, entry) : NAN);
        else if (entry->type == ENTRY_TEXT)
            *latest = named(node, record_entry_text(source, entry));
        else
            *latest = flagged(node, entry->type == ENTRY_TRUE);
    }
}

static bool is_same(finding a, finding b) {
    return a.state == b.state && (a.value == b.value || (isnan(a.value) && isnan(b.value)));
}

/* Returns whether any finding changed. */
static bool take_in(diagnosis *self, const attachment *attached, const instant *now) {
    bool changed = false;
    for (size_t b = 0; b < attached->binding_count; b++) {
        const node_binding *binding = &attached->bindings[b];
        finding latest = self->findings[b];
        for (size_t i = 0; i < now->count; i++)
            look_in(instant_record(now, i), binding,
                    &attached->model->network->nodes[binding->node], &latest);
        changed |= !is_same(latest, self->findings[b]);
        self->findings[b] = latest;
    }
    return changed;
}

/* False for a finding that is not soft. */
static bool likelihood_of(const node_binding *binding, finding found, double *likelihood) {
    if (isnan(found.value))
        return false;
    cairn_gaussian_row(found.value, binding->sigma, binding->edges, binding->edge_count,
                       likelihood);
    return true;
}

static bool infer(diagnosis *self, const attachment *attached) {
    self->query = self->query ? self->query : cairn_query_create(attached->model->tree);
    if (!self->query)
        return false;
    cairn_query_clear(self->query);
    for (size_t b = 0; b < attached->binding_count; b++) {
        const node_binding *binding = &attached->bindings[b];
        const finding found = self->findings[b];
        double likelihood[BIN_EDGE_LIMIT + 1];
        if (likelihood_of(binding, found, likelihood))
            cairn_query_weigh(self->query, binding->node, likelihood);
        else if (found.state != CAIRN_NOT_FOUND)
            cairn_query_observe(self->query, binding->node, found.state);
    }
    self->possible = isfinite(cairn_query_propagate(self->query));
    self->inferred = true;
    return true;
}

/* Impossible evidence says nothing either way, so it leaves the alarms as they were. */
static void judge(diagnosis *self, const attachment *attached) {
    for (size_t i = 0; self->possible && i < attached->threshold_count; i++) {
        const node_threshold *threshold = &attached->thresholds[i];
        const double p = cairn_query_marginal(self->query, threshold->node)[threshold->state];
        if (p > threshold->above)
            self->alarms |= ALARM_BIT(ALARM_NETWORK + i);
        else if (p <= threshold->above - fmin(HYSTERESIS, threshold->above / 2))
            self->alarms &= ~ALARM_BIT(ALARM_NETWORK + i);
    }
}

/* With no alert to watch for, only the last evidence of a slice is ever inferred from. */
static bool step(void *state, const step_context *context) {
    diagnosis *self = state;
    const attachment *attached = context->settings->network;
    if (!attached || !take_in(self, attached, context->now))
        return true;
    json_decref(self->shown);
    self->shown = NULL;
    self->inferred = false;
    if (attached->threshold_count == 0)
        return true;
    if (!infer(self, attached))
        return false;
    judge(self, attached);
    return true;
}

static json_t *evidence_json(const diagnosis *self, const attachment *attached) {
    json_t *evidence = json_object();
    for (size_t b = 0; b < attached->binding_count; b++) {
        const cairn_node *node = &attached->model->network->nodes[attached->bindings[b].node];
        if (self->findings[b].state != CAIRN_NOT_FOUND)
            json_object_set_new(evidence, node->name,
                                json_string(node->states[self->findings[b].state]));
    }
    return evidence;
}

static json_t *likelihoods_json(const diagnosis *self, const attachment *attached) {
    json_t *likelihoods = json_object();
    for (size_t b = 0; b < attached->binding_count; b++) {
        const cairn_node *node = &attached->model->network->nodes[attached->bindings[b].node];
        double likelihood[BIN_EDGE_LIMIT + 1];
        if (likelihood_of(&attached->bindings[b], self->findings[b], likelihood))
            json_object_set_new(likelihoods, node->name,
                                numbers_json(likelihood, node->state_count));
    }
    return likelihoods;
}

static void drop_query(diagnosis *self) {
    cairn_query_destroy(self->query);
    self->query = NULL;
    self->inferred = false;
}

static bool finish(void *state, const settings *with, cairn_time t) {
    (void)t;
    diagnosis *self = state;
    const attachment *attached = with->network;
    if (attached && !self->shown && (self->inferred || infer(self, attached)))
        self->shown =
            attachment_json(attached, evidence_json(self, attached),
                            likelihoods_json(self, attached), self->possible ? self->query : NULL);
    drop_query(self);
    return !attached || self->shown;
}

static bool unshare_shown(void *state) {
    json_incref(((diagnosis *)state)->shown);
    return true;
}

static bool load(void *state, span saved) {
    (void)saved;
    ((diagnosis *)state)->shown = NULL;
    return true;
}

static void release(void *state) {
    drop_query(state);
    json_decref(((diagnosis *)state)->shown);
}

static unsigned alarms(const void *state) {
    return ((const diagnosis *)state)->alarms;
}

static void report(const void *state, json_t *rover_state) {
    const diagnosis *self = state;
    json_object_set(rover_state, "network", self && self->shown ? self->shown : json_null());
}

const estimator network_estimator = {.home = LANE_NETWORK,
                                     .size = sizeof(diagnosis),
                                     .start = start,
                                     .step = step,
                                     .unshare = unshare_shown,
                                     .load = load,
                                     .release = release,
                                     .finish = finish,
                                     .alarms = alarms,
                                     .report = report};
