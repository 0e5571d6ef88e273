/* From an elimination order to cliques, their tree, and the place of each node in it. */
#include "core/bayes/tree.h"

#include <stdlib.h>

#include "core/bayes/plans.h"

/* How many cliques are looked at for a smaller one: a node may be in thousands. */
enum { SEARCH_LIMIT = 256 };

typedef struct {
    uint32_t clique, next;
} holding;

typedef struct {
    cairn_junction *tree;
    const cairn_elimination *order;
    uint32_t root;
    cairn_plans *plans;
    /* By rank: states, the clique that eliminates it, and a list of the cliques that hold it. */
    uint32_t *sizes, *eliminators, *first_holdings;
    holding *holdings; /* The lists end at 0, which is not used. */
    uint32_t holding_count;
    cairn_scope *scopes; /* By clique. */
} builder;

static uint32_t entries_of(const builder *self, const cairn_scope *scope) {
    uint32_t entries = 1;
    for (size_t i = 0; i < scope->count; i++)
        entries *= self->sizes[scope->members[i]];
    return entries;
}

static bool is_covered_onward(const cairn_elimination *order, uint32_t rank) {
    const cairn_scope *clique = &order->steps[rank].clique;
    return clique->count > 1 && order->steps[clique->members[1]].cover == rank;
}

/* A run of steps, each covering the next, is one clique. It takes its turn at the run's end. */
static void form_cliques(builder *self) {
    const cairn_step *steps = self->order->steps;
    cairn_junction *tree = self->tree;
    for (uint32_t rank = 0; rank < self->order->step_count; rank++) {
        self->sizes[rank] = (uint32_t)tree->network->nodes[steps[rank].node].state_count;
        if (is_covered_onward(self->order, rank))
            continue;
        uint32_t first = rank;
        for (uint32_t at = rank; at != CAIRN_NO_INDEX; at = steps[at].cover) {
            self->eliminators[at] = self->root;
            first = at;
        }
        self->scopes[self->root] = steps[first].clique;
        tree->cliques[self->root++] = (cairn_clique){
            .size = steps[first].size, .message_size = steps[rank].size / self->sizes[rank]};
        tree->summed += tree->roles[steps[rank].node].fate == CAIRN_SUMMED;
    }
    tree->cliques[self->root] = (cairn_clique){.size = 1, .parent = self->root};
}

/* Among the cliques listed so far. The one that eliminates the scope's first node holds it all. */
static uint32_t smallest_holder(const builder *self, const cairn_scope *scope) {
    if (scope->count == 0)
        return self->root;
    const cairn_clique *cliques = self->tree->cliques;
    uint32_t best = self->eliminators[scope->members[0]];
    uint32_t at = self->first_holdings[scope->members[0]];
    for (size_t seen = 0; at && seen < SEARCH_LIMIT; seen++, at = self->holdings[at].next) {
        const uint32_t clique = self->holdings[at].clique;
        if (cliques[clique].size < cliques[best].size &&
            cairn_scope_covers(&self->scopes[clique], scope))
            best = clique;
    }
    return best;
}

static uint32_t plan_onto(builder *self, uint32_t clique, const cairn_scope *part) {
    return cairn_plans_add(self->plans, &self->scopes[clique], part, self->sizes);
}

/* Any later clique that holds a message's nodes can be its parent, and the smallest costs least. */
static void link_cliques(builder *self) {
    for (uint32_t index = self->root; index-- > 0;) {
        cairn_clique *clique = &self->tree->cliques[index];
        const cairn_scope *scope = &self->scopes[index];
        cairn_scope shared = {0};
        for (size_t i = 0; i < scope->count; i++)
            if (self->eliminators[scope->members[i]] != index)
                cairn_scope_add(&shared, scope->members[i]);
        clique->parent = smallest_holder(self, &shared);
        clique->parent_plan = plan_onto(self, clique->parent, &shared);
        for (size_t i = 0; i < scope->count; i++) {
            uint32_t *first = &self->first_holdings[scope->members[i]];
            self->holdings[++self->holding_count] = (holding){index, *first};
            *first = self->holding_count;
        }
    }
}

static void place_node(builder *self, size_t node, cairn_layout *layout) {
    const cairn_junction *tree = self->tree;
    const cairn_role role = tree->roles[node];
    const uint32_t rank = self->order->ranks[node];
    const cairn_scope alone = {cairn_takes_part(role), {rank}};
    const cairn_scope family =
        cairn_family_scope(tree->network, tree->roles, self->order->ranks, node);
    cairn_placement *place = &tree->nodes[node];
    place->first_state = layout->state_count + (role.fate == CAIRN_PINNED ? role.place : 0);
    place->state_count = entries_of(self, &alone);
    /* The likeliest state can be read only from a clique that maximises. */
    place->home =
        role.fate == CAIRN_MAXIMISED ? self->eliminators[rank] : smallest_holder(self, &alone);
    place->home_plan = plan_onto(self, place->home, &alone);
    place->first_weight = layout->weight_count;
    place->weight_count = entries_of(self, &family);
    place->family = smallest_holder(self, &family);
    place->family_plan = plan_onto(self, place->family, &family);
    layout->state_count += (uint32_t)tree->network->nodes[node].state_count;
    layout->weight_count += place->weight_count;
}

static void share_workspace(cairn_junction *tree, cairn_layout *layout) {
    uint32_t end = 0, scratch = 1;
    for (size_t i = 0; i < layout->clique_count; i++) {
        tree->cliques[i].table = end;
        end += tree->cliques[i].size;
    }
    layout->messages = end;
    for (size_t i = 0; i < layout->clique_count; i++) {
        tree->cliques[i].message = end;
        end += tree->cliques[i].message_size;
        scratch = tree->cliques[i].message_size > scratch ? tree->cliques[i].message_size : scratch;
    }
    for (size_t i = 0; i < layout->node_count; i++)
        scratch = tree->nodes[i].weight_count > scratch ? tree->nodes[i].weight_count : scratch;
    layout->scratch = end;
    layout->workspace = end + scratch;
}

static cairn_status build(builder *self) {
    cairn_junction *tree = self->tree;
    form_cliques(self);
    link_cliques(self);
    cairn_layout layout = {.node_count = (uint32_t)tree->network->node_count,
                           .clique_count = self->root + 1,
                           .nodes = tree->nodes,
                           .cliques = tree->cliques};
    for (size_t node = 0; node < layout.node_count; node++)
        place_node(self, node, &layout);
    share_workspace(tree, &layout);
    layout.plans = tree->plans = self->plans->words;
    layout.plan_words = (uint32_t)self->plans->count;
    tree->layout = layout;
    return self->plans->status;
}

cairn_status cairn_junction_lay_out(cairn_junction *self, const cairn_elimination *order) {
    const size_t count = order->step_count + 1;
    size_t holdings = 1;
    for (size_t i = 0; i < order->step_count; i++)
        holdings += order->steps[i].clique.count;
    cairn_plans plans = {0};
    builder parts = {.tree = self,
                     .plans = &plans,
                     .order = order,
                     .sizes = calloc(count, sizeof *parts.sizes),
                     .eliminators = calloc(count, sizeof *parts.eliminators),
                     .first_holdings = calloc(count, sizeof *parts.first_holdings),
                     .holdings = calloc(holdings, sizeof *parts.holdings),
                     .scopes = calloc(count, sizeof *parts.scopes)};
    self->nodes = calloc(self->network->node_count + 1, sizeof *self->nodes);
    self->cliques = calloc(count, sizeof *self->cliques);
    const bool whole = parts.sizes && parts.eliminators && parts.first_holdings && parts.holdings &&
                       parts.scopes && self->nodes && self->cliques;
    const cairn_status status = whole ? build(&parts) : CAIRN_NO_MEMORY;
    free(parts.sizes);
    free(parts.eliminators);
    free(parts.first_holdings);
    free(parts.holdings);
    free(parts.scopes);
    return status;
}
