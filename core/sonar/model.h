/* The choices in how sonar readings become a map. {0} is the default. */
#ifndef CAIRN_SONAR_MODEL_H
#define CAIRN_SONAR_MODEL_H

/* The paper's p_min: the value of a cell about which the readings say nothing. */
#define CAIRN_SONAR_PRIOR 0.3

static inline double cairn_odds(double probability) {
    return probability / (1 - probability);
}

typedef enum {
    CAIRN_SONAR_REGIONS,
    CAIRN_SONAR_INDEPENDENT, /* Elfes's independent cells. */
    CAIRN_SONAR_EVIDENTIAL,  /* Dempster-Shafer. */
    CAIRN_SONAR_METHOD_COUNT
} cairn_sonar_method;

/* How a region's prior follows from its area. */
typedef enum {
    CAIRN_AREA_EXPONENTIAL, /* Theorem 1. */
    CAIRN_AREA_LINEAR,      /* Equation 4, which suits a few dozen readings. */
} cairn_area_prior;

typedef struct {
    cairn_sonar_method method;
    cairn_area_prior area_prior;
    double dropout; /* P_s for every reading; 0 to learn it from them. */
} cairn_sonar_model;

/* What the region network makes of one reading. */
typedef struct {
    float dropout; /* The probability that it missed something nearer. */
    float rate;    /* How often its sensor misses what is in its range, thereabouts. */
} cairn_sonar_verdict;

#endif
