/* A reference from fixes, for a rover that measures no velocity.
 *
 * A *leg* lasts until the wheels claim a move that the fixes' noise could not hide, and is then
 * held against the move that the fixes show. Only distances and turns are compared, so neither a
 * heading nor a common frame is needed. Call in time order. O(1); plain data, which starts from
 * {0}. */
#ifndef CAIRN_MOBILITY_LEGS_H
#define CAIRN_MOBILITY_LEGS_H

#include "core/mobility/velocity.h"
#include "core/pose/filter.h"

/* A fix, and what the wheels had claimed by then. */
typedef struct {
    cairn_time t;
    cairn_fix fix;
    cairn_point place;
    double turn, path;
} cairn_milestone;

typedef struct {
    cairn_point place;
    double turn, path;         /* With `place`, what the wheels have claimed so far. */
    int fixes;                 /* Up to 3. */
    cairn_milestone recent[3]; /* The newest first. */
    cairn_milestone drive_start, turn_start;
} cairn_legs;

typedef struct {
    enum { CAIRN_LEG_UNFINISHED, CAIRN_LEG_DRIVEN, CAIRN_LEG_TOWED } kind;
    double ratio; /* If driven: the share of the wheels' claim that the fixes bear out. */
    double speed; /* If towed: m/s. */
} cairn_leg_result;

void cairn_legs_drive(cairn_legs *self, cairn_twist wheel, double seconds);

/* Returns the leg that the fix ends, if any. `idle` is said of the wheels. */
cairn_leg_result cairn_legs_fix(cairn_legs *self, cairn_time t, cairn_fix fix, bool idle);

/* No fix for five seconds, and for longer than two lost ones would explain. */
bool cairn_legs_are_missing(const cairn_legs *self, cairn_time now);

#endif
