#include "core/guidance/surveyor.h"

bool cairn_surveyor_needs_field(const cairn_surveyor *self, cairn_point position) {
    return !self->under_way ||
           cairn_errand_is_done(&self->errand, self->prospector.radius, position);
}

cairn_status cairn_surveyor_step(cairn_surveyor *self, cairn_pilot *pilot,
                                 const cairn_uncertainty *field, const cairn_situation *now,
                                 cairn_guidance *out) {
    if (cairn_surveyor_needs_field(self, cairn_position(now->pose))) {
        const cairn_status status =
            cairn_prospector_choose(&self->prospector, field, now, &self->errand, &self->under_way);
        if (!self->under_way) {
            *out = (cairn_guidance){.outcome = CAIRN_DONE};
            return status;
        }
        cairn_pilot_redirect(pilot, &self->errand);
    }
    const cairn_status status = cairn_pilot_step(pilot, now, out);
    if (out->outcome == CAIRN_FAILED)
        cairn_prospector_give_up(&self->prospector);
    /* The rover stands until its next report, so that no report costs more than one choice. */
    self->under_way = out->outcome == CAIRN_UNDER_WAY;
    out->outcome = CAIRN_UNDER_WAY;
    return status;
}

void cairn_surveyor_release(cairn_surveyor *self) {
    cairn_prospector_release(&self->prospector);
}
