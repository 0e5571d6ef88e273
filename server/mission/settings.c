#include "server/mission/settings.h"

/* FNV-1a. It guards against staleness, not against anyone. */
static uint64_t mix(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return hash;
}

uint64_t settings_hash_description(span description, cairn_time created_at) {
    return mix(mix(UINT64_C(0xcbf29ce484222325), &created_at, sizeof created_at), description.start,
               description.length);
}

void settings_derive(settings *self, uint64_t description_hash, const session_description *session,
                     first_fix session_fix, const log_summary *log) {
    self->resolution = session->resolution;
    self->sends_fixes = log->members & FIX_MEMBERS;
    self->sends_motion = log->members & MOTION_MEMBERS;
    /* A rover without GNSS must not be recomputed when another moves the origin. */
    if (!(log->members & MEMBER_BIT(MEMBER_GNSS)))
        self->origin = (cairn_origin){CAIRN_EARTH, 0, 0};
    else if (session->has_origin)
        self->origin = session->origin;
    else
        self->origin = (cairn_origin){session->origin.body, session_fix.lat, session_fix.lon};
    const double derived[] = {self->resolution,  self->sends_fixes, self->sends_motion,
                              self->origin.body, self->origin.lat,  self->origin.lon};
    self->fingerprint = mix(description_hash, derived, sizeof derived);
}
