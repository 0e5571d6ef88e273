/* How a core function that can fail ended. */
#ifndef CAIRN_BASE_STATUS_H
#define CAIRN_BASE_STATUS_H

typedef enum {
    CAIRN_OK,
    CAIRN_NO_MEMORY,
    CAIRN_OVER_LIMIT, /* A documented size limit would be passed. */
} cairn_status;

#endif
