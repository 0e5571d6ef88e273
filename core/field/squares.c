#include "core/field/squares.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>
#include <suitesparse/cholmod.h>

#include "core/base/array.h"

/* OpenMP's own, by which CHOLMOD is kept to the calling thread. */
void omp_set_max_active_levels(int levels);

/* The rows are kept as the columns of a matrix F, and CHOLMOD factorises F Fᵀ. */
struct cairn_squares {
    size_t count;
    bool failed;
    cairn_array starts, unknowns, slopes;
    cholmod_common common;
    cholmod_dense *pull, *solution;
    cholmod_factor *factor;
    int *place_of, *supernode_of; /* In the factor's order: by unknown, and by place. */
};

static void end_row(cairn_squares *self) {
    int *start = CAIRN_ARRAY_EXTEND(int, &self->starts, 1);
    self->failed |= !start;
    if (start)
        *start = (int)self->unknowns.count;
}

cairn_squares *cairn_squares_create(size_t unknown_count) {
    cairn_squares *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    omp_set_max_active_levels(0);
    cholmod_start(&self->common);
    self->common.print = 0;
    self->common.supernodal = CHOLMOD_SUPERNODAL;
    self->common.nmethods = 1;
    self->common.method[0].ordering = CHOLMOD_AMD;
    self->count = unknown_count;
    self->pull = cholmod_zeros(unknown_count, 1, CHOLMOD_REAL, &self->common);
    self->failed = !self->pull;
    end_row(self);
    return self;
}

static void release_rows(cairn_squares *self) {
    cairn_array_release(&self->starts);
    cairn_array_release(&self->unknowns);
    cairn_array_release(&self->slopes);
}

void cairn_squares_destroy(cairn_squares *self) {
    if (!self)
        return;
    release_rows(self);
    cholmod_free_dense(&self->pull, &self->common);
    cholmod_free_dense(&self->solution, &self->common);
    cholmod_free_factor(&self->factor, &self->common);
    cholmod_finish(&self->common);
    free(self->place_of);
    free(self->supernode_of);
    free(self);
}

void cairn_squares_add(cairn_squares *self, const cairn_term *terms, size_t count, double target,
                       double weight) {
    self->failed = self->failed || !cairn_array_reserve(&self->unknowns, sizeof(int), count) ||
                   !cairn_array_reserve(&self->slopes, sizeof(double), count);
    if (self->failed)
        return;
    for (const cairn_term *term = terms; term < terms + count; term++) {
        if (term->unknown < 0)
            continue;
        ((int *)self->unknowns.items)[self->unknowns.count++] = term->unknown;
        ((double *)self->slopes.items)[self->slopes.count++] = weight * term->slope;
        ((double *)self->pull->x)[term->unknown] += weight * weight * term->slope * target;
    }
    end_row(self);
}

const double *cairn_squares_solve(cairn_squares *self) {
    if (self->failed)
        return NULL;
    cholmod_sparse rows = {.nrow = self->count,
                           .ncol = self->starts.count - 1,
                           .nzmax = self->unknowns.count,
                           .p = self->starts.items,
                           .i = self->unknowns.items,
                           .x = self->slopes.items,
                           .itype = CHOLMOD_INT,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE,
                           .packed = true};
    self->factor = cholmod_analyze(&rows, &self->common);
    if (self->factor && cholmod_factorize(&rows, self->factor, &self->common) &&
        self->common.status == CHOLMOD_OK)
        self->solution = cholmod_solve(CHOLMOD_A, self->factor, self->pull, &self->common);
    release_rows(self);
    return self->solution ? self->solution->x : NULL;
}

/* Columns of the factor that have the same rows, as one dense block with a column after another. */
typedef struct {
    int first, width, height;
    const int *rows;
    double *values;
} supernode;

static supernode supernode_at(const cholmod_factor *factor, int index) {
    const int *firsts = factor->super, *row_starts = factor->pi, *value_starts = factor->px;
    return (supernode){
        firsts[index], firsts[index + 1] - firsts[index], row_starts[index + 1] - row_starts[index],
        (const int *)factor->s + row_starts[index], (double *)factor->x + value_starts[index]};
}

/* Copies the lower triangle of the inverse at `rows`, all of which have been found. */
static void gather(const cairn_squares *self, const int *rows, int count, int *offsets,
                   double *into) {
    supernode source = {0};
    for (int j = 0; j < count; j++) {
        if (j == 0 || rows[j] >= source.first + source.width) {
            source = supernode_at(self->factor, self->supernode_of[rows[j]]);
            for (int i = j, at = 0; i < count; i++) {
                while (source.rows[at] != rows[i])
                    at++;
                offsets[i] = at;
            }
        }
        const double *column =
            source.values + (size_t)(rows[j] - source.first) * (size_t)source.height;
        for (int i = j; i < count; i++)
            into[(size_t)j * (size_t)count + (size_t)i] = column[offsets[i]];
    }
}

/* With the block split into a triangle T above B, and Z the inverse at B's rows: Y = B T⁻¹, the new
 * B is -Z Y, and the new T is T⁻ᵀ T⁻¹ - Yᵀ B. `work` holds the square of the block's height. */
static void invert_block(const cairn_squares *self, supernode block, int *offsets, double *work) {
    const int w = block.width, h = block.height, below = h - w;
    double *top = block.values, *bottom = top + w;
    double *inverse = work, *y = inverse + (size_t)w * (size_t)w,
           *known = y + (size_t)below * (size_t)w;
    memset(inverse, 0, (size_t)w * (size_t)w * sizeof *inverse);
    for (size_t j = 0; j < (size_t)w; j++) {
        inverse[j * (size_t)w + j] = 1;
        memcpy(y + j * (size_t)below, bottom + j * (size_t)h, (size_t)below * sizeof *y);
    }
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, w, w, 1, top, h,
                inverse, w);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, w, w, 1, inverse, w, 0, top, h);
    if (below == 0)
        return;
    gather(self, block.rows + w, below, offsets, known);
    cblas_dtrmm(CblasColMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, below, w, 1,
                inverse, w, y, below);
    cblas_dsymm(CblasColMajor, CblasLeft, CblasLower, below, w, -1, known, below, y, below, 0,
                bottom, h);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, w, w, below, -1, y, below, bottom, h, 1,
                top, h);
}

/* The inverse takes the factor's place, from the last block to the first. */
bool cairn_squares_invert(cairn_squares *self) {
    const int count = (int)self->factor->nsuper;
    self->place_of = calloc(self->count, sizeof(int));
    self->supernode_of = calloc(self->count, sizeof(int));
    if (!self->place_of || !self->supernode_of)
        return false;
    size_t tallest = 1;
    for (int s = 0; s < count; s++) {
        const supernode block = supernode_at(self->factor, s);
        tallest = (size_t)block.height > tallest ? (size_t)block.height : tallest;
        for (int place = block.first; place < block.first + block.width; place++) {
            self->supernode_of[place] = s;
            self->place_of[((const int *)self->factor->Perm)[place]] = place;
        }
    }
    int *offsets = calloc(tallest, sizeof *offsets);
    double *work = calloc(tallest * tallest, sizeof *work);
    const bool ready = offsets && work;
    for (int s = count - 1; ready && s >= 0; s--)
        invert_block(self, supernode_at(self->factor, s), offsets, work);
    free(offsets);
    free(work);
    return ready;
}

double cairn_squares_covariance(const cairn_squares *self, int a, int b) {
    const int one = self->place_of[a], other = self->place_of[b];
    const int column = one < other ? one : other, row = one < other ? other : one;
    const supernode block = supernode_at(self->factor, self->supernode_of[column]);
    for (int at = column - block.first; at < block.height; at++)
        if (block.rows[at] == row)
            return block.values[(size_t)(column - block.first) * (size_t)block.height + (size_t)at];
    return 0;
}
