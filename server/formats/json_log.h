/* NDJSON, one JSON object, or a JSON array of them. */
#ifndef SERVER_FORMATS_JSON_LOG_H
#define SERVER_FORMATS_JSON_LOG_H

#include "server/formats/log_reader.h"

extern const log_format json_log_format;

#endif
