/* Values as a page shows them. */
#ifndef SERVER_REPORT_HTML_H
#define SERVER_REPORT_HTML_H

#include <jansson.h>

#include "server/base/buffer.h"

/* Any bytes, as text or inside an attribute's quotes. */
void html_text(buffer *out, const char *text);

void html_png_uri(buffer *out, span png);

/* With commas between the thousands. */
void html_count(buffer *out, size_t count);

/* Such as "4.5 s" or "2 h 5 min". */
void html_duration(buffer *out, double seconds);

/* Of an object: NaN or "" if it has no such member. */
double member_number(const json_t *object, const char *name);
const char *member_text(const json_t *object, const char *name);

#endif
