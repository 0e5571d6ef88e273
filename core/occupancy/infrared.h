/* Occupancy evidence from infrared rangers (Post, Li and Quine, sections 4.1 to 4.3 and 5.1). */
#ifndef CAIRN_OCCUPANCY_INFRARED_H
#define CAIRN_OCCUPANCY_INFRARED_H

#include "core/occupancy/evidence_grid.h"

#define CAIRN_INFRARED_PRIOR 0.2

/* Turns raw counts into metres, as (a + b raw) / (raw + c). */
typedef struct {
    double a, b, c;
} cairn_infrared_calibration;

/* The fit of section 5.1, for the paper's 8-bit sensor. */
cairn_infrared_calibration cairn_infrared_calibration_of_paper(void);

/* Whatever is not a finite number keeps its meaning. A count too low to solve for is no echo. */
double cairn_infrared_metres(cairn_infrared_calibration calibration, double raw);

/* Equation 31: the probability that the sensor is right about a place `distance` away. */
double cairn_infrared_reliability(double distance, double max);

/* Equation 32: the probability of an obstacle, after the sensor has or has not seen one. */
double cairn_infrared_posterior(double prior, double reliability, bool seen);

typedef struct {
    cairn_pose sensor; /* In the map's frame. */
    double beam, max;
    double range;   /* `max` and above is no echo. */
    bool confirmed; /* Equation 33: its reading before was an echo too. A lone one marks nothing. */
} cairn_infrared_reading;

typedef struct {
    cairn_evidence_grid *evidence;
    /* The surest that each cell has ever been, either way: the entropy layer's running minimum. */
    cairn_evidence_grid *certainty;
} cairn_infrared_map;

/* Updates every cell that the readings of one time may have touched, given that the rover's
 * position is uncertain by `sigma` (equation 36). Where beams overlap their opinions are pooled
 * (equations 34 and 35). With CAIRN_OVER_LIMIT, what did not fit is left off and counted. */
cairn_status cairn_infrared_insert(cairn_infrared_map map, const cairn_infrared_reading *readings,
                                   size_t count, double sigma);

#endif
