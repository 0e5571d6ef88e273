/* Tables of plain doubles: the fast arithmetic, good for as long as nothing leaves their range. */
#ifndef CAIRN_BAYES_DOUBLES_H
#define CAIRN_BAYES_DOUBLES_H

#include "core/bayes/traversal.h"

const cairn_arithmetic *cairn_doubles_arithmetic(void);

/* Whether any result on this thread has underflowed or overflowed since the watch began. The
 * processor keeps track at no cost. */
void cairn_doubles_watch(void);
bool cairn_doubles_left_range(void);

/* Each number's share of their sum; zeros if they are all 0. `shares` may be `numbers`. */
void cairn_doubles_shares(const double *numbers, size_t count, double *shares);

#endif
