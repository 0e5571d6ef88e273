#include "server/base/message.h"

#include <stdarg.h>
#include <stdio.h>

#include "server/base/text.h"

void message(const char *format, ...) {
    char line[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    text_make_printable(line);
    fprintf(stderr, "cairn: %s\n", line);
}
