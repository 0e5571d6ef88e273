/* CARMEN robot logs: scans and their poses, sonar, odometry and satellite fixes. */
#ifndef SERVER_FORMATS_CARMEN_LOG_H
#define SERVER_FORMATS_CARMEN_LOG_H

#include "server/formats/log_reader.h"

extern const log_format carmen_log_format;

#endif
