/* Round numbers along an axis. */
#ifndef SERVER_FORMATS_TICKS_H
#define SERVER_FORMATS_TICKS_H

enum { TICK_LABEL_SIZE = 32 };

typedef struct {
    double first, step; /* The first is in steps. */
    int count;
} ticks;

/* The next of 1, 2 or 5 times a power of ten. */
double rounded_up(double least);

/* At most `most` steps, from `low` to the greater `high`. */
ticks ticks_between(double low, double high, double most);

/* Gives the value of one, and writes it with the digits that the step needs. */
double ticks_label(ticks self, int index, char label[TICK_LABEL_SIZE]);

#endif
