/* A junction tree in the form that the integer engine of fixed.h takes. */
#ifndef CAIRN_BAYES_QUANTISE_H
#define CAIRN_BAYES_QUANTISE_H

#include "core/bayes/fixed.h"
#include "core/bayes/junction.h"

/* It belongs to the tree. */
const cairn_layout *cairn_junction_layout(const cairn_junction *self);

/* The weights that go with that layout, for the caller to free. NULL when out of memory. */
cairn_fixed *cairn_junction_quantise(const cairn_junction *self);

#endif
