/* CARMEN robot logs: laser scans, their poses, and odometry. */
#ifndef SERVER_FORMATS_CARMEN_LOG_H
#define SERVER_FORMATS_CARMEN_LOG_H

#include "server/formats/log_reader.h"

extern const log_format carmen_log_format;

#endif
