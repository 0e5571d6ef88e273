/* Guides one rover through one task: chooses the goal, plans the way, and says how to drive.
 *
 * Call step with each fresh pose, in time order. It plans again about twice a second of the rover's
 * time, over a window of the map that widens only when the nearer ground gives no answer. */
#ifndef CAIRN_GUIDANCE_PILOT_H
#define CAIRN_GUIDANCE_PILOT_H

#include "core/base/time.h"
#include "core/guidance/hazard.h"
#include "core/guidance/navigation.h"
#include "core/guidance/pace.h"
#include "core/guidance/path.h"
#include "core/guidance/vehicle.h"
#include "core/occupancy/atlas.h"

typedef struct cairn_pilot cairn_pilot;

typedef struct {
    bool exploring;
    cairn_point goal;  /* If it is not. */
    cairn_box area;    /* Paths stay inside it, and it is what is explored. */
    bool random_start; /* See cairn_explorer. */
    uint64_t seed;
    double standoff;    /* Above 0, it halts this far from the goal, with nothing in between. */
    double goal_radius; /* Of what it halts before, which may itself be on the map. */
} cairn_errand;

typedef struct {
    cairn_vehicle vehicle;
    cairn_errand errand;
    double resolution; /* Of the map. */
    double reach;      /* Of the rover's best range sensor; 0 if it has none. */
    const char *const *sensors;
    size_t sensor_count; /* At most CAIRN_NAVIGATION_SENSORS. */
} cairn_pilot_config;

typedef struct {
    cairn_time t;
    cairn_pose pose;
    const cairn_atlas *atlas;
    const cairn_echo *echoes; /* By sensor. */
    const cairn_neighbour *neighbours;
    size_t neighbour_count;
    cairn_hazards hazards;
} cairn_situation;

typedef enum { CAIRN_UNDER_WAY, CAIRN_DONE, CAIRN_FAILED } cairn_outcome;

typedef struct {
    cairn_outcome outcome;
    const char *reason; /* Why it failed, or waits. A literal, or NULL. */
    bool suspended;     /* It cannot go on for now, but may later. */
    cairn_twist advice;
    double period; /* Seconds between the rover's reports, lately. */
    bool has_goal;
    cairn_point goal;
    cairn_path path;
    bool has_heading;
    double heading; /* The network's choice, in the map's frame, and what it was made from. */
    cairn_navigation_input decided_by;
} cairn_guidance;

/* NULL when out of memory. The sensors' names are copied. */
cairn_pilot *cairn_pilot_create(const cairn_pilot_config *config);
void cairn_pilot_destroy(cairn_pilot *self);

/* Gives a pilot that is not exploring another goal. It keeps what it knows of the rover's pace. */
void cairn_pilot_redirect(cairn_pilot *self, const cairn_errand *errand);

/* Call instead of step while the rover is kept from its task. That time wears out no patience. */
void cairn_pilot_pause(cairn_pilot *self, cairn_time t);

/* Fails only for lack of memory. */
cairn_status cairn_pilot_step(cairn_pilot *self, const cairn_situation *now, cairn_guidance *out);

/* Whether a rover at `position` has done an errand that has a goal and no stand-off. */
bool cairn_errand_is_done(const cairn_errand *errand, double radius, cairn_point position);

#endif
