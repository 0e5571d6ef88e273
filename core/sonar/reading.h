/* One sonar reading, placed on the map. */
#ifndef CAIRN_SONAR_READING_H
#define CAIRN_SONAR_READING_H

#include <stdint.h>

#include "core/base/geometry.h"
#include "core/base/time.h"

typedef struct {
    cairn_time t;
    cairn_point apex; /* Where the sensor was. */
    float theta, beam;
    float range;                  /* Without an echo, as far as the sensor hears. */
    float body_x, body_y, radius; /* The rover's centre, from the apex, and its size. */
    uint32_t sensor;              /* Readings with one number share a dropout rate. */
    bool echo;
} cairn_sonar_reading;

#endif
