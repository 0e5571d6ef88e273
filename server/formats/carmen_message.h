/* One line of a CARMEN log, apart from what the lines around it say. */
#ifndef SERVER_FORMATS_CARMEN_MESSAGE_H
#define SERVER_FORMATS_CARMEN_MESSAGE_H

#include "core/base/geometry.h"
#include "server/record/record.h"

enum { CARMEN_FRONT, CARMEN_REAR, CARMEN_SCANNERS = 4, CARMEN_SONARS = 60 };

/* The last three are the forms of a scan, from the one that says least to the one that says most.
 */
typedef enum {
    CARMEN_OTHER,
    CARMEN_PARAM,
    CARMEN_ODOM,
    CARMEN_TRUEPOS,
    CARMEN_GGA,
    CARMEN_SONAR,
    CARMEN_RAW_SCAN,
    CARMEN_OLD_SCAN,
    CARMEN_ROBOT_SCAN,
} carmen_kind;

typedef struct {
    carmen_kind kind;
    int scanner;
    bool has_poses; /* A scan that says where the scanner and the robot were. */
    double fov;     /* Of an old scan, which does not say: set it before reading. */
    double max;     /* A scanner's reach. */
    cairn_pose pose, odometry;
    int receiver;
    double beam;
    size_t sonar_count;
    cairn_pose sonars[CARMEN_SONARS];
} carmen_message;

extern const char *const carmen_scanner_names[CARMEN_SCANNERS];

span carmen_take_word(span *rest);

/* Takes the line's first word, and sets `kind`, `scanner` and `has_poses` by it. */
void carmen_message_begin(carmen_message *self, span *line);

/* Reads the rest. `out` gets the time (CAIRN_DAWN if it is unusable), readings and odometry; what
 * `pose` means is for the caller to say. */
bool carmen_message_read(carmen_message *self, span rest, record *out, problem *error);

void carmen_sonar_name(size_t index, char name[NAME_SIZE]);

#endif
