/* A sparse linear least-squares problem, solved on CHOLMOD.
 *
 * Add the rows, then solve, and then if wanted invert. After a failure it takes no more rows, and
 * solve reports it. */
#ifndef CAIRN_FIELD_SQUARES_H
#define CAIRN_FIELD_SQUARES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct cairn_squares cairn_squares;

typedef struct {
    int unknown; /* Below 0 for one that is held fixed: the term is passed over. */
    double slope;
} cairn_term;

/* NULL when out of memory. */
cairn_squares *cairn_squares_create(size_t unknown_count);
void cairn_squares_destroy(cairn_squares *self);

/* Wants the sum of the terms to be `target`, with a standard deviation of 1 / `weight`. */
void cairn_squares_add(cairn_squares *self, const cairn_term *terms, size_t count, double target,
                       double weight);

/* Gives the unknowns, which it owns. NULL when out of memory, or if the rows do not fix them. */
const double *cairn_squares_solve(cairn_squares *self);

/* Finds the covariance of every two unknowns that share a row, by Takahashi's recursion. It costs
 * about two solves. False when out of memory. */
bool cairn_squares_invert(cairn_squares *self);
double cairn_squares_covariance(const cairn_squares *self, int a, int b);

#endif
