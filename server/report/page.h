/* An analysis's report: one HTML file, which has no script and loads nothing. */
#ifndef SERVER_REPORT_PAGE_H
#define SERVER_REPORT_PAGE_H

#include "server/report/findings.h"

void page_write(buffer *out, const findings *found);

/* Its parts, each in a file of its own. */

typedef enum { MAP_WIDE, MAP_HALF } map_size;

/* The track and the alerts' places, on a layer or, if that is NULL, on bare ground. */
void page_write_map(buffer *out, const findings *found, const map_layer *layer, map_size size);

void page_write_mobility(buffer *out, const findings *found);
void page_write_posterior(buffer *out, const json_t *posterior);
void page_write_style(buffer *out);

#endif
