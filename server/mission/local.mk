libserver_a_SOURCES += \
	server/mission/archive/archive.h \
	server/mission/archive/copying.c \
	server/mission/archive/draft.c server/mission/archive/draft.h \
	server/mission/archive/manifest.c \
	server/mission/archive/packing.c \
	server/mission/archive/unpacking.c \
	server/mission/calibration/calibration.c server/mission/calibration/calibration.h \
	server/mission/calibration/marking.c \
	server/mission/calibration/rehearsal.c server/mission/calibration/rehearsal.h \
	server/mission/catalog.c \
	server/mission/charting.c \
	server/mission/commands/answering.c \
	server/mission/commands/command_view.c \
	server/mission/commands/commands.h \
	server/mission/commands/mailbox.c server/mission/commands/mailbox.h \
	server/mission/commands/sending.c \
	server/mission/description.h \
	server/mission/episodes.c server/mission/episodes.h \
	server/mission/estimates.c server/mission/estimates.h \
	server/mission/estimator.h \
	server/mission/estimators/dropouts.c \
	server/mission/estimators/fields.c server/mission/estimators/fields.h \
	server/mission/estimators/gaps.c server/mission/estimators/gaps.h \
	server/mission/estimators/map_layers.c \
	server/mission/estimators/mobility.c \
	server/mission/estimators/network.c \
	server/mission/estimators/occupancy.c server/mission/estimators/occupancy.h \
	server/mission/estimators/pose.c server/mission/estimators/pose.h \
	server/mission/estimators/session_atlas.c server/mission/estimators/session_atlas.h \
	server/mission/estimators/sonar.c server/mission/estimators/sonar.h \
	server/mission/estimators/table.c \
	server/mission/estimators/tracking.c server/mission/estimators/tracking.h \
	server/mission/fields/field_description.c server/mission/fields/field_description.h \
	server/mission/fields/field_layers.c server/mission/fields/field_layers.h \
	server/mission/fields/field_model.c server/mission/fields/field_model.h \
	server/mission/fields/marking.c server/mission/fields/marking.h \
	server/mission/fields/posterior.c \
	server/mission/fields/sequential_run.c server/mission/fields/sequential_run.h \
	server/mission/fields/solution.c server/mission/fields/solution.h \
	server/mission/fields/track_series.c \
	server/mission/guidance.c server/mission/guidance.h \
	server/mission/history.c server/mission/history.h \
	server/mission/id_page.h \
	server/mission/importing.c server/mission/importing.h \
	server/mission/instant.c server/mission/instant.h \
	server/mission/lane.c \
	server/mission/loading.c \
	server/mission/log_walk.c server/mission/log_walk.h \
	server/mission/maps.c server/mission/maps.h \
	server/mission/mission.c server/mission/mission.h \
	server/mission/navigation.c \
	server/mission/networks/attachment.c server/mission/networks/attachment.h \
	server/mission/networks/inquiry.c server/mission/networks/inquiry.h \
	server/mission/networks/keeping.c \
	server/mission/networks/library.c server/mission/networks/library.h \
	server/mission/networks/model.c server/mission/networks/model.h \
	server/mission/onset.c server/mission/onset.h \
	server/mission/past/past.h \
	server/mission/past/past_state.c \
	server/mission/past/recall.c server/mission/past/recall.h \
	server/mission/past/timeline.c \
	server/mission/piloting.c server/mission/piloting.h \
	server/mission/playback.c server/mission/playback.h \
	server/mission/plots/digest.c server/mission/plots/digest.h \
	server/mission/plots/plots.c server/mission/plots/plots.h \
	server/mission/plots/quantity.c server/mission/plots/quantity.h \
	server/mission/prior_map.c server/mission/prior_map.h \
	server/mission/registry.c server/mission/registry.h \
	server/mission/rescue/desk.c server/mission/rescue/desk.h \
	server/mission/rescue/docket.c server/mission/rescue/docket.h \
	server/mission/rescue/hazards.c \
	server/mission/rescue/procedure.c server/mission/rescue/procedure.h \
	server/mission/rescue/ranking.c server/mission/rescue/ranking.h \
	server/mission/rescue/rescue_view.c server/mission/rescue/rescue_view.h \
	server/mission/rescue/rescues.c server/mission/rescue/rescues.h \
	server/mission/rescue/roll.c server/mission/rescue/roll.h \
	server/mission/rescue/ruling.c \
	server/mission/routes/duties.c server/mission/routes/duties.h \
	server/mission/routes/excerpt.c server/mission/routes/excerpt.h \
	server/mission/routes/learning.c server/mission/routes/learning.h \
	server/mission/routes/repeating.c server/mission/routes/repeating.h \
	server/mission/routes/shelf.c server/mission/routes/shelf.h \
	server/mission/routes/sightings.c server/mission/routes/sightings.h \
	server/mission/routes/taught_route.c server/mission/routes/taught_route.h \
	server/mission/routes/teaching.c \
	server/mission/routes/tracking_view.c \
	server/mission/rover_description.c \
	server/mission/series_replay.c server/mission/series_replay.h \
	server/mission/session_description.c \
	server/mission/session_view.c server/mission/session_view.h \
	server/mission/settings.c server/mission/settings.h \
	server/mission/settle.c \
	server/mission/sleep/keeper.c \
	server/mission/sleep/sleep.h \
	server/mission/sleep/sleeping.c \
	server/mission/sleep/waking.c \
	server/mission/solve_lock.c server/mission/solve_lock.h \
	server/mission/sonar_cache.c server/mission/sonar_cache.h \
	server/mission/surroundings.c server/mission/surroundings.h \
	server/mission/task.c server/mission/task.h \
	server/mission/tasking.c \
	server/mission/uplink.c \
	server/mission/upload.c server/mission/upload.h \
	server/mission/uploads.c server/mission/uploads.h \
	server/mission/views.c \
	server/mission/watchdog.c
