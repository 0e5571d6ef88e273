#include "server/mission/maps.h"
#include "server/report/page.h"

static bool read_log(database *db, void *context, problem *error) {
    findings *self = context;
    return log_read_summary(db, self->rover_id, &self->log, error) &&
           log_read_channels(db, self->rover_id, &self->channels, error);
}

static void warn_of_rover(findings *self) {
    size_t index;
    json_t *name;
    json_array_foreach(
        json_object_get(json_object_get(self->rover, "summary"), "undescribed_sensors"), index,
        name) {
        json_array_append_new(
            self->asked->warnings,
            json_sprintf("the sensor \"%s\" is not used, since it is not described; give --rover",
                         json_string_value(name)));
    }
    if (!(self->log.members & (FIX_MEMBERS | MOTION_MEMBERS)))
        json_array_append_new(self->asked->warnings,
                              json_string("the log has no position or motion, so the rover is "
                                          "taken to stand at its start"));
}

static bool look_up(findings *self, problem *error) {
    const analysis_request *asked = self->asked;
    self->session = mission_show(asked->mission, (address){asked->who.session, NULL}, error);
    self->rover = self->session ? mission_show(asked->mission, asked->who, error) : NULL;
    if (!self->rover || !mission_rover_id(asked->mission, asked->who, &self->rover_id, error) ||
        !mission_frame(asked->mission, asked->who.session, &self->placing, error) ||
        !store_read(asked->storage, read_log, self, error))
        return false;
    self->mobility = (mobility_sketch){.from = self->log.first_t, .to = self->log.last_t};
    warn_of_rover(self);
    return true;
}

static bool write_page(const findings *self, problem *error) {
    result_file page = result_file_start(self->asked->folder, "report", "html");
    page_write(&page.pending, self);
    return result_file_finish(&page, true, error);
}

bool analysis_write(const analysis_request *request, problem *error) {
    findings self = {.asked = request};
    for (int i = 0; i < TRACK_COUNT; i++)
        self.tracks[i].times = &self.alert_times;
    const bool written = look_up(&self, error) && findings_read_alerts(&self, error) &&
                         findings_write_series(&self, error) &&
                         findings_write_alerts(&self, error) && findings_write_maps(&self, error) &&
                         write_page(&self, error);
    for (int i = 0; i < TRACK_COUNT; i++)
        track_sketch_release(&self.tracks[i]);
    json_decref(self.session);
    json_decref(self.rover);
    json_decref(self.alerts);
    buffer_release(&self.channels);
    buffer_release(&self.alert_times);
    buffer_release(&self.maps);
    buffer_release(&self.fields);
    return written;
}
