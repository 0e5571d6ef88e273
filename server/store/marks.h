/* Stretches of a rover's log that operators have marked. They are facts: only a user removes one.
 */
#ifndef SERVER_STORE_MARKS_H
#define SERVER_STORE_MARKS_H

#include "core/mobility/mark.h"
#include "server/store/store.h"

extern const char *const mark_label_names[]; /* Ends with NULL. */

typedef struct {
    int64_t id;
    cairn_mark is;
    char by[NAME_SIZE];
    cairn_time at;
} stored_mark;

/* Sets the mark's id. Refuses one that overlaps another, or is one too many. */
bool marks_add(database *db, int64_t rover, stored_mark *mark, problem *error);

/* Appends the rover's stored_marks, in time order. */
void marks_read(database *db, int64_t rover, buffer *found);

/* False if the rover has no such mark. */
bool marks_remove(database *db, int64_t rover, int64_t id);

#endif
