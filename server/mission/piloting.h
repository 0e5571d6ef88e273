/* The map lane's guide: it pilots a rover to a goal, through an area, or to one that is stuck. */
#ifndef SERVER_MISSION_PILOTING_H
#define SERVER_MISSION_PILOTING_H

#include "core/guidance/surveyor.h"
#include "server/mission/guidance.h"

/* A pilot, and what it was made for. */
typedef struct {
    cairn_pilot *pilot;
    uint64_t errand; /* The task's id, or the sortie's serial. */
    uint64_t fingerprint;
    cairn_box area;
} hired_pilot;

/* A rover's share, which is the map lane's own. Start from {0}. */
typedef struct {
    hired_pilot for_task;    /* It waits through a sortie, and so remembers what it has explored. */
    cairn_surveyor surveyor; /* It lasts as long as that pilot. */
    hired_pilot for_sortie;
    cairn_point sortie_goal;
} piloting;

extern const struct lane_guide piloting_guide;

void piloting_release(piloting *self);

/* The range sensors that look most nearly forwards: those of the navigation network. */
typedef struct {
    size_t count;
    const char *names[CAIRN_NAVIGATION_SENSORS];
    size_t indices[CAIRN_NAVIGATION_SENSORS];
    double reach;
} forward_sensors;

forward_sensors piloting_sensors(const rover_description *described);

#endif
