/* Where a CARMEN robot's sensors sit, gathered from its parameters and readings. */
#ifndef SERVER_FORMATS_CARMEN_RIG_H
#define SERVER_FORMATS_CARMEN_RIG_H

#include "server/formats/carmen_message.h"
#include "server/formats/log_reader.h"

typedef struct {
    cairn_pose mount; /* On the robot. */
    double fov, max;  /* `max` is 0 until it has scanned. */
    bool has_parameters;
} carmen_scanner;

typedef struct {
    carmen_scanner scanners[CARMEN_SCANNERS];
    bool follows_front; /* Poses are the front scanner's, so mounts are given from there. */
    carmen_message sonar;
    double sonar_max;
} carmen_rig;

void carmen_rig_start(carmen_rig *self);

/* `rest` is what follows the word PARAM. */
void carmen_rig_read_parameter(carmen_rig *self, span rest);

/* Describes in `notes` any sensor that this message is the first to show. */
void carmen_rig_note(carmen_rig *self, const carmen_message *message, log_notes *notes);

#endif
