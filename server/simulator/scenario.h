/* A simulated world and its rovers, read from JSON. docs/simulator.md describes the format. */
#ifndef SERVER_SIMULATOR_SCENARIO_H
#define SERVER_SIMULATOR_SCENARIO_H

#include <jansson.h>

#include "server/base/problem.h"
#include "server/base/text.h"
#include "server/simulator/scenery.h"
#include "server/simulator/wave_field.h"

enum {
    PATCH_LIMIT = 32,
    FLEET_LIMIT = 128,
    RANGER_LIMIT = 16,
    SONAR_LIMIT = 32,
    WAVE_FIELD_LIMIT = 8
};

/* Ground on which wheels lose their grip. */
typedef struct {
    cairn_point centre;
    double radius;
    double grip;  /* The share of the wheels' motion that moves the rover. */
    double holds; /* Seconds after which a rover works itself free; 0 for never. */
    int resists;  /* Pulls that fail, before one frees a rover. */
} patch;

typedef struct {
    int beams; /* 0 for no scanner. */
    double field_of_view, max, sigma;
} scanner_model;

/* An infrared ranger at the rover's centre. */
typedef struct {
    char name[NAME_SIZE];
    double theta, beam, max, sigma;
} ranger_model;

/* A ring of sonars, evenly spaced round the rim and facing outwards. The first looks ahead. */
typedef struct {
    int count; /* 0 for no ring. */
    double beam, min, max, sigma;
} sonar_model;

/* A landmark sensor at the rover's centre, looking ahead. */
typedef struct {
    double beam, max; /* `max` is 0 for no sensor. */
    double sigma_range, sigma_bearing;
    double miss;    /* The chance of overlooking a landmark in view. */
    double clutter; /* False sightings in a record, on average. */
} landmark_model;

/* A sensor at the rover's centre, named as the field that it samples. */
typedef struct {
    char name[NAME_SIZE];
    double sigma;
} probe_model;

typedef struct {
    char name[NAME_SIZE];
    json_t *task; /* With one it starts at `start` and obeys the station's advice. */
    cairn_pose start;
    polyline route;          /* Driven from its first corner, and round again from its last. */
    char teaches[NAME_SIZE]; /* If not empty, it drives its route once, before the others start. */
    polyline way_back;       /* Driven when its task is done, which it is then given again. */
    double radius, speed, turn_rate, turn_radius;
    double wheel_sigma, measured_sigma; /* m/s */
    double heading_bias;                /* Of both velocities, in rad per metre driven. */
    json_t *odometry_noise;             /* Members to describe in place of the usual ones. */
    bool fixes;
    double fix_sigma, fix_interval;
    scanner_model scanner;
    sonar_model sonar;
    landmark_model landmarks;
    size_t ranger_count, probe_count;
    ranger_model rangers[RANGER_LIMIT];
    probe_model probes[WAVE_FIELD_LIMIT];
} rover_model;

typedef struct {
    json_t *session; /* Its description. */
    int seed;
    double rate;           /* Records a second. */
    double critical_angle; /* Sound that meets a wall further from its normal glances off. */
    scenery lasting;
    scenery past, present; /* While routes were taught, and since. Each includes what lasts. */
    size_t patch_count, field_count, rover_count;
    patch patches[PATCH_LIMIT];
    wave_field fields[WAVE_FIELD_LIMIT];
    rover_model rovers[FLEET_LIMIT];
} scenario;

/* The caller frees it with scenario_destroy. */
scenario *scenario_read(span text, problem *error);
void scenario_destroy(scenario *self);

/* NULL on firm ground. */
const patch *scenario_patch_at(const scenario *self, cairn_point place);

/* NULL if there is none of that name. */
const wave_field *scenario_field(const scenario *self, const char *name);

#endif
