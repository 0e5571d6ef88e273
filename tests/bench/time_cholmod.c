/* Times one numeric factorisation of the prior on a lattice of 256 × 256, as the smoother's unit of
 * cost, and prints it as JSON. */
#include <cblas.h>
#include <suitesparse/cholmod.h>

#include "tests/bench/timing.h"

enum { SIDE = 256, SITES = SIDE * SIDE, ROUNDS = 5 };

void omp_set_max_active_levels(int levels);

/* (4 + alpha) I - A, whose square CHOLMOD factorises. */
static cholmod_sparse *root_of_prior(cholmod_common *common) {
    cholmod_sparse *root = cholmod_allocate_sparse(SITES, SITES, (size_t)5 * SITES, true, true, 0,
                                                   CHOLMOD_REAL, common);
    int *starts = root->p, *rows = root->i, count = 0;
    double *values = root->x;
    for (int site = 0; site < SITES; site++) {
        const int near[] = {site - SIDE, site % SIDE > 0 ? site - 1 : -1, site,
                            (site + 1) % SIDE > 0 ? site + 1 : -1, site + SIDE};
        starts[site] = count;
        for (int i = 0; i < 5; i++)
            if (near[i] >= 0 && near[i] < SITES) {
                rows[count] = near[i];
                values[count++] = near[i] == site ? 4.05 : -1;
            }
    }
    starts[SITES] = count;
    return root;
}

int main(void) {
    openblas_set_num_threads(1);
    omp_set_max_active_levels(0);
    cholmod_common common;
    cholmod_start(&common);
    cholmod_sparse *root = root_of_prior(&common);
    cholmod_factor *factor = cholmod_analyze(root, &common);
    for (int round = 0; round < ROUNDS; round++) {
        const double began = cpu_ms();
        require(cholmod_factorize(root, factor, &common), "the factorisation failed");
        printf("{\"ms\": %g}\n", cpu_ms() - began);
    }
    return 0;
}
