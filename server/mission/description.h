/* What users say about a session and a rover: checked, and with defaults filled in. */
#ifndef SERVER_MISSION_DESCRIPTION_H
#define SERVER_MISSION_DESCRIPTION_H

#include <jansson.h>

#include "core/base/geodesy.h"
#include "core/guidance/vehicle.h"
#include "core/mobility/mobility.h"
#include "core/occupancy/infrared.h"
#include "core/pose/filter.h"
#include "core/sonar/model.h"
#include "server/base/problem.h"
#include "server/base/text.h"
#include "server/mission/fields/field_description.h"

enum { SESSION_LIMIT = 10000, ROVER_LIMIT = 1000, TITLE_LIMIT = 200, SENSOR_LIMIT = 64 };

typedef enum { RESCUE_OFF, RESCUE_CONFIRM, RESCUE_AUTOMATIC } rescue_policy;

typedef struct {
    char title[TITLE_LIMIT + 1];
    double resolution;
    bool has_area, has_origin;
    cairn_box area;
    cairn_origin origin; /* Without `has_origin` only its body is set. */
    rescue_policy rescue;
    double rescue_timeout; /* Seconds for a rescuer to carry out `extricate`. */
    cairn_sonar_model sonar;
    field_outlines fields;
} session_description;

extern const char *const mobility_model_names[]; /* Ends with NULL. */

typedef enum { SENSOR_SCANNER, SENSOR_SONAR, SENSOR_INFRARED, SENSOR_LANDMARKS } sensor_kind;

typedef struct {
    char name[NAME_SIZE];
    sensor_kind kind;
    cairn_pose mount;
    double beam, min, max, sigma_range, sigma_bearing;
    bool calibrated; /* Its ranges are raw counts. */
    cairn_infrared_calibration calibration;
} sensor_description;

typedef struct {
    double radius, max_turn_rate, min_turn_radius;
    double silent_after; /* Seconds without a batch that raise an alert; 0 for never. */
    cairn_pose_config pose;
    cairn_mobility_config mobility;
    size_t sensor_count;
    sensor_description sensors[SENSOR_LIMIT];
} rover_description;

bool session_description_read(const json_t *given, session_description *out, problem *error);
bool rover_description_read(const json_t *given, rover_description *out, problem *error);

/* A schema_reader for a cairn_box. A side that is left out is as far as coordinates go. */
bool area_read(const json_t *value, const char *path, void *target, problem *error);

/* A new object: the given members, and the plain ones that were left to their defaults. */
json_t *session_description_show(const json_t *given, const session_description *read);
json_t *rover_description_show(const json_t *given, const rover_description *read);

/* NULL if the rover has none of that name. */
const sensor_description *rover_sensor(const rover_description *rover, const char *name);

sensor_description sensor_defaults(sensor_kind kind);

/* A ranger's reading, which may be in raw counts. */
static inline double sensor_metres(const sensor_description *sensor, double given) {
    return sensor->calibrated ? cairn_infrared_metres(sensor->calibration, given) : given;
}

static inline cairn_vehicle rover_vehicle(const rover_description *rover) {
    return (cairn_vehicle){rover->radius, rover->pose.max_speed, rover->max_turn_rate,
                           rover->min_turn_radius};
}

#endif
