/* What a mobility model concludes (Qiu, section 3.3). */
#ifndef CAIRN_MOBILITY_BELIEF_H
#define CAIRN_MOBILITY_BELIEF_H

typedef enum {
    CAIRN_ENTRAPPED, /* The wheels turn and the rover stays. */
    CAIRN_SLIPPING,  /* It moves, but not as its wheels say. */
    CAIRN_MOVING,
    CAIRN_STOPPED,
    CAIRN_MOBILITY_UNKNOWN, /* There is nothing to hold the wheels against, or no wheels. */
} cairn_mobility_status;

enum { CAIRN_MOBILITY_STATUSES = CAIRN_MOBILITY_UNKNOWN };

typedef struct {
    double p[CAIRN_MOBILITY_STATUSES]; /* By status; they sum to 1. */
} cairn_mobility_belief;

#endif
