/* Numbers as spreadsheets in any country write them. */
#ifndef SERVER_FORMATS_CSV_NUMBER_H
#define SERVER_FORMATS_CSV_NUMBER_H

#include "server/base/decimal.h"

/* What a file's numbers have shown so far. Start from {0}, with the separator. */
typedef struct {
    char separator;
    char mark;    /* The decimal mark, once a number has shown it. */
    char assumed; /* The mark that a number like 1,234 was read by before that. */
    char group;   /* What stands between thousands, once a number has shown it. */
} csv_notation;

typedef enum { CELL_NUMBER, CELL_TEXT, CELL_AMBIGUOUS, CELL_OTHER_MARK } cell_reading;

/* In a column that `may_be_text`, 192.168.100.200 and 555 123 456 are left as text. */
cell_reading csv_number_read(csv_notation *self, span cell, bool may_be_text, decimal *number);

#endif
