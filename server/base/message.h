/* Messages for whoever runs the program, on standard error. */
#ifndef SERVER_BASE_MESSAGE_H
#define SERVER_BASE_MESSAGE_H

#include "server/base/common.h"

/* Prints "cairn: ", the message and a line end, in one piece even among threads. */
PRINTF_LIKE(1, 2) void message(const char *format, ...);

#endif
