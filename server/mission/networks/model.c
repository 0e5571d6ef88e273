#include "server/mission/networks/model.h"

#include <stdlib.h>

#include "server/mission/settings.h"

model *model_read(span file, const char *name, problem *error) {
    cairn_network *network = network_read_bytes(file, name, error);
    model *self = network ? malloc(sizeof *self) : NULL;
    if (self)
        *self =
            (model){.owners = 1, .hash = settings_hash_description(file, 0), .network = network};
    if (network && !self) {
        cairn_network_destroy(network);
        problem_out_of_memory(error);
    }
    return self;
}

model *model_share(model *self) {
    if (self)
        atomic_fetch_add(&self->owners, 1);
    return self;
}

void model_release(model *self) {
    if (!self || atomic_fetch_sub(&self->owners, 1) > 1)
        return;
    cairn_junction_destroy(self->tree);
    cairn_network_destroy(self->network);
    free(self);
}

/* Two threads may compile at once. The second throws its tree away, and neither waits. */
static void compile(model *self) {
    cairn_junction *fresh = NULL, *none = NULL;
    const cairn_status status =
        cairn_junction_compile_within(self->network, MODEL_TREE_LIMIT, &fresh);
    if (status == CAIRN_NO_MEMORY)
        return;
    self->too_wide = status != CAIRN_OK;
    if (status == CAIRN_OK && !atomic_compare_exchange_strong(&self->tree, &none, fresh))
        cairn_junction_destroy(fresh);
}

const cairn_junction *model_tree(model *self, problem *error) {
    if (!self->tree && !self->too_wide)
        compile(self);
    const cairn_junction *tree = self->tree;
    if (self->too_wide)
        problem_set(error, PROBLEM_INVALID,
                    "network \"%s\" is too densely connected: its junction tree would pass the "
                    "station's limit of %zu entries",
                    self->network->name, MODEL_TREE_LIMIT);
    else if (!tree)
        problem_out_of_memory(error);
    return tree;
}

size_t model_weight(const model *self) {
    const cairn_junction *tree = self->tree;
    return sizeof(double) *
           (self->network->table_entries + 2 * (tree ? cairn_junction_size(tree) : 0));
}
