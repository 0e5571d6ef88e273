/* The frame that a map's or a track's metres are in. */
#ifndef SERVER_FORMATS_MAP_FRAME_H
#define SERVER_FORMATS_MAP_FRAME_H

#include <math.h>

#include "core/base/geodesy.h"
#include "server/base/text.h"

typedef struct {
    char session[NAME_SIZE];
    bool placed;         /* False for a local frame, of whose origin only the body is known. */
    cairn_origin origin; /* Its longitude is from -180 to 180. */
} map_frame;

static inline const char *map_frame_body(const map_frame *self) {
    static const char *const names[] = {
        [CAIRN_EARTH] = "Earth", [CAIRN_MOON] = "Moon", [CAIRN_MARS] = "Mars"};
    return names[self->origin.body];
}

/* Such as "Mars, 18.44 N 77.45 E". Only for one that is placed. */
static inline void map_frame_describe(const map_frame *self, char *out, size_t size) {
    const cairn_origin at = self->origin;
    text_format(out, size, "%s, %.8g %c %.9g %c", map_frame_body(self), fabs(at.lat),
                at.lat < 0 ? 'S' : 'N', fabs(at.lon), at.lon < 0 ? 'W' : 'E');
}

#endif
