/* What the pipeline needs from an estimator. docs/architecture.md walks through adding one.
 *
 * An estimator is a pure function of a rover's settings and records. It reads no clock and keeps
 * nothing outside its state, because the pipeline copies that state, saves it, and runs the same
 * records through it again whenever it likes. */
#ifndef SERVER_MISSION_ESTIMATOR_H
#define SERVER_MISSION_ESTIMATOR_H

#include "server/formats/map_writer.h"
#include "server/formats/table_writer.h"
#include "server/mission/instant.h"
#include "server/mission/settings.h"

/* Each lane runs through a rover's log by itself, on its own threads, so that no alert waits for a
 * map. A lane runs again whatever cheap estimators it builds on, rather than wait for another. */
typedef enum { LANE_MOTION, LANE_MAPS, LANE_NETWORK, LANE_ROUTE, LANE_FIELDS, LANE_COUNT } lane_id;

#define LANE_BIT(lane) (1U << (lane))

typedef struct {
    const char *name;
    unsigned members;  /* It runs only for rovers that have sent one of these; 0 for all. */
    bool on_request;   /* It runs only for rovers whose lane has been `requested`. */
    bool costly;       /* Its records take so long that checkpoints may be many times their size. */
    bool reads_duties; /* Its estimators need the tasks that were in force along the log. */
    int niceness;
    const struct lane_guide *guide; /* See guidance.h; NULL for none. */
} lane_info;

/* In the order that they step: each may read the states before its own. */
typedef enum {
    ESTIMATOR_MOBILITY,
    ESTIMATOR_POSE,
    ESTIMATOR_OCCUPANCY,
    ESTIMATOR_SONAR,
    ESTIMATOR_NETWORK,
    ESTIMATOR_TRACKING,
    ESTIMATOR_FIELDS,
    ESTIMATOR_GAPS,
    ESTIMATOR_COUNT
} estimator_id;

/* Conditions that raise an alert while they hold. */
typedef enum {
    ALARM_ENTRAPMENT,
    ALARM_SLIP,
    ALARM_LOST,
    ALARM_NETWORK, /* The first of one for each threshold of the attached network. */
    ALARM_COUNT = ALARM_NETWORK + THRESHOLD_LIMIT
} alarm_id;

#define NETWORK_ALERT "network"

/* The alerts that an alarm raises. `kind` is NULL for one that is not in use. */
typedef struct {
    const char *kind, *subject;
    const char *grounds; /* The member of a rover's state that is its evidence. */
} alarm_label;

#define ALARM_BIT(alarm) (1U << (alarm))

typedef struct {
    const instant *now;
    const settings *settings;
    void *const *states; /* By estimator_id. */
} step_context;

typedef struct session_view session_view;

typedef struct {
    int64_t rover;
    cairn_time from, to;
    int64_t points; /* 0 for all. */
} review_request;

/* For a series whose rows depend on later records too, or on other rovers'. It is opened on what
 * one lane shows, and then led along the log with the motion lane's states. */
typedef struct {
    lane_id lane;
    unsigned needs; /* If set, a rover that has sent none of these members gets the series' plain
                       rows. */
    bool thins_itself;
    void *(*open)(const session_view *view, review_request request, problem *error);
    void (*rows)(void *self, const step_context *context, buffer *rows); /* Of table_row. */
    void (*close)(void *self);
} hindsight;

typedef struct {
    const char *name;
    const char *const *columns; /* After t; they end with NULL. */
    unsigned members;           /* A record with one of these gets a row. */
    void (*row)(const void *state, table_cell *cells);
    const hindsight *review;            /* Instead of `row`. */
    bool (*has_row)(const void *state); /* NULL for always. */
} series_info;

typedef struct {
    const char *name;
    /* Draws one map from a view of the estimator's lane. */
    bool (*draw)(const session_view *view, map_layer *layer, problem *error);
    const char *prefix; /* If set, it stands for every layer whose name starts so. */
} layer_info;

/* Functions that return bool fail only for lack of memory. Those from `unshare` on may be NULL. */
typedef struct {
    lane_id home;        /* The lane whose results are shown. */
    unsigned also_lanes; /* LANE_BITs of others that need it. */
    size_t size;         /* Of its state, which starts as zeros and is copied bytewise. */
    bool (*start)(void *state, const settings *with);
    bool (*step)(void *state, const step_context *context);

    /* For a state that owns memory. `unshare` and `load` get a bytewise copy, whose pointers are
     * not their own; whether they succeed or not, they leave it fit for `release`. */
    bool (*unshare)(void *state);
    void (*save)(const void *state, buffer *out);
    bool (*load)(void *state, span saved);
    void (*release)(void *state);

    /* After the last step before the state is shared or saved: for work that only `report` needs.
     * It must not change what later steps give. */
    bool (*finish)(void *state, const settings *with, cairn_time t);

    unsigned (*alarms)(const void *state); /* ALARM_BITs; only asked in its home lane. */
    void (*report)(const void *state, json_t *rover_state); /* `state` is NULL before any record. */
    const series_info *series;                              /* These two end with a NULL name. */
    const layer_info *layers;
} estimator;

/* In estimators/table.c. */
extern const estimator *const estimators[ESTIMATOR_COUNT];
extern const lane_info lanes[LANE_COUNT];
alarm_label alarm_label_of(int alarm, lane_id lane, const settings *with);

#endif
