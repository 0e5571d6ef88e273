/* CSV whose columns are dotted paths or mapped to them, as any spreadsheet saves it. */
#ifndef SERVER_FORMATS_CSV_LOG_H
#define SERVER_FORMATS_CSV_LOG_H

#include "server/formats/log_reader.h"

extern const log_format csv_log_format;

#endif
