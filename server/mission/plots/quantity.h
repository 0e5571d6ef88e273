/* A number that can be plotted against time: one of a record's, or a mobility probability. */
#ifndef SERVER_MISSION_PLOTS_QUANTITY_H
#define SERVER_MISSION_PLOTS_QUANTITY_H

#include "server/mission/mission.h"
#include "server/mission/plots/digest.h"

enum { QUANTITY_NAME_SIZE = NAME_SIZE + 16 };

typedef enum { QUANTITY_SLOT, QUANTITY_ENTRY, QUANTITY_MOBILITY } quantity_kind;

typedef struct {
    char name[QUANTITY_NAME_SIZE];
    quantity_kind kind;
    int index; /* Of the slot, or of the series' column. */
    channel entry;
} quantity;

/* Appends a quantity for each that a rover with these slots and channels has. */
void quantities_list(unsigned slots, const buffer *channels, buffer *found);

typedef struct {
    mission *mission;
    address who;
    int64_t rover_id;
    quantity measured;
} plot_source;

/* Adds its finite samples between two times, both included. */
bool quantity_read(const plot_source *source, cairn_time from, cairn_time to, digest *into,
                   problem *error);

#endif
