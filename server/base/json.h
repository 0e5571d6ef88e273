/* What the program adds to Jansson: numbers written at their shortest, and errors as problems. */
#ifndef SERVER_BASE_JSON_H
#define SERVER_BASE_JSON_H

#include <jansson.h>

#include "core/base/time.h"
#include "server/base/buffer.h"

/* Compact. A NULL value, as a failed json_pack gives, marks `out` as failed. */
void json_write(buffer *out, const json_t *value);

/* A JSON string. `text` must be UTF-8. */
void json_write_text(buffer *out, span text);

/* The length of the comment, or the line of a Markdown fence, that starts `text`; or 0. */
size_t json_comment_length(span text);

/* From the first thing that is neither white space nor a comment. */
span json_after_comments(span text);

/* Parses an object; empty text is an empty one. Comments and a comma after the last item are
 * allowed, as people write them. The caller owns the result. */
json_t *json_read_object(span text, problem *error);

/* Null means absent, and whoever reads a description back should meet only one of the two. */
void json_drop_nulls(json_t *value);

/* Seconds; null for CAIRN_DAWN and CAIRN_NEVER. */
json_t *json_time(cairn_time t);

/* An estimate, to six decimals; null if it is not finite. */
json_t *json_estimate(double value);

/* [x, y], as estimates. */
json_t *json_point(double x, double y);

/* What json_estimate writes, for the formats that do not go through Jansson. */
double estimate_rounded(double value);

#endif
