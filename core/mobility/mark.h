/* What an operator says that a rover was doing, and how a detector's alarms compare with it. */
#ifndef CAIRN_MOBILITY_MARK_H
#define CAIRN_MOBILITY_MARK_H

#include <stddef.h>

#include "core/base/time.h"

typedef enum {
    CAIRN_MARK_DRIVING,
    CAIRN_MARK_STOPPED,
    CAIRN_MARK_STUCK,
    CAIRN_MARK_LABELS
} cairn_mark_label;

typedef struct {
    cairn_mark_label label;
    cairn_time from, to;
} cairn_mark;

enum { CAIRN_MARK_LIMIT = 1000 };

/* In time order. One may begin where another ends, but no earlier. */
typedef struct {
    size_t count;
    cairn_mark items[CAIRN_MARK_LIMIT];
} cairn_marks;

/* NULL if `t` is in none. */
const cairn_mark *cairn_mark_at(const cairn_marks *marks, cairn_time t);

typedef enum { CAIRN_HIT, CAIRN_FALSE_ALARM, CAIRN_UNMARKED } cairn_verdict;

typedef struct {
    size_t hits, misses;           /* Of the stretches marked as stuck. */
    size_t false_alarms, unmarked; /* Of the alarms. */
    double total_delay;            /* Seconds from the start of each hit stretch to its alarm. */
    size_t next;                   /* No mark before this one can still be hit. */
} cairn_score;

cairn_score cairn_score_start(const cairn_marks *marks);

/* Counts an entrapment alarm. Call in time order; `cleared_t` is CAIRN_NEVER if it still holds. */
cairn_verdict cairn_score_add(cairn_score *self, const cairn_marks *marks, cairn_time t,
                              cairn_time cleared_t);

#endif
