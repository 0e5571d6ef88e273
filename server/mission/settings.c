#include "server/mission/settings.h"

/* FNV-1a. It guards against staleness, not against anyone. */
static uint64_t mix(uint64_t hash, span text) {
    for (size_t i = 0; i < text.length; i++)
        hash = (hash ^ (unsigned char)text.start[i]) * UINT64_C(0x100000001b3);
    return hash;
}

uint64_t settings_hash_description(span description, cairn_time created_at) {
    return mix(UINT64_C(0xcbf29ce484222325) ^ (uint64_t)created_at, description);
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
    char derived[160];
    text_format(derived, sizeof derived, "%a %d %d %d %a %a", self->resolution, self->sends_fixes,
                self->sends_motion, (int)self->origin.body, self->origin.lat, self->origin.lon);
    self->fingerprint = mix(description_hash, span_of(derived));
    self->fields = session->fields;
    for (size_t i = 0; (log->members & MEMBER_BIT(MEMBER_FIELDS)) && i < self->fields.count; i++) {
        const field_outline *field = &self->fields.items[i];
        text_format(derived, sizeof derived, "%s %d %a", field->name, (int)field->method,
                    field->resolution);
        self->fingerprint = mix(self->fingerprint, span_of(derived));
    }
    if (self->network)
        self->fingerprint ^= self->network->model->hash;
}
