# The program. All but main() is a library, so that tests can link it.
bin_PROGRAMS = cairn
cairn_SOURCES = server/cli/main.c
cairn_CPPFLAGS = $(server_cppflags)
cairn_LDADD = $(server_libraries)

server_cppflags = $(AM_CPPFLAGS) -D_GNU_SOURCE $(SERVER_CFLAGS)
server_libraries = libserver.a libcairn.a $(SERVER_LIBS) $(CORE_LIBS)

noinst_LIBRARIES += libserver.a
libserver_a_CPPFLAGS = $(server_cppflags)
libserver_a_CFLAGS = $(AM_CFLAGS) -Wconversion
nodist_libserver_a_SOURCES = $(generated_sources)
libserver_a_SOURCES = $(simulator_sources) \
	server/api/access.c server/api/access.h \
	server/api/alerts.c \
	server/api/api.c server/api/api.h \
	server/api/archives.c \
	server/api/calibration.c \
	server/api/call.c \
	server/api/commands.c \
	server/api/console.c \
	server/api/descriptions.c \
	server/api/fields.c \
	server/api/handlers.h \
	server/api/hazards.c \
	server/api/live.c \
	server/api/login.c \
	server/api/maps.c \
	server/api/networks.c \
	server/api/plots.c \
	server/api/prior.c \
	server/api/rescues.c \
	server/api/routes.c \
	server/api/station.c \
	server/api/tasks.c \
	server/api/taught_routes.c \
	server/api/telemetry.c \
	server/api/tiles.c \
	server/api/tokens.c \
	server/api/tracks.c \
	server/api/uploads.c \
	server/api/webhook.c \
	server/base/buffer.c server/base/buffer.h \
	server/base/calendar.c server/base/calendar.h \
	server/base/clock.c server/base/clock.h \
	server/base/common.h \
	server/base/decimal.c server/base/decimal.h \
	server/base/embedded.c server/base/embedded.h \
	server/base/json.c server/base/json.h \
	server/base/message.c server/base/message.h \
	server/base/problem.c server/base/problem.h \
	server/base/schema.c server/base/schema.h \
	server/base/spool.c server/base/spool.h \
	server/base/text.c server/base/text.h \
	server/base/turnstile.c server/base/turnstile.h \
	server/base/workers.c server/base/workers.h \
	server/cli/analyze.c \
	server/cli/command.c server/cli/command.h \
	server/cli/convert.c \
	server/cli/demo.c \
	server/cli/feature.c \
	server/cli/import.c \
	server/cli/import_archive.c server/cli/import_archive.h \
	server/cli/inspect.c \
	server/cli/log_file.c server/cli/log_file.h \
	server/cli/manual.c server/cli/manual.h \
	server/cli/net.c \
	server/cli/progress.c server/cli/progress.h \
	server/cli/scratch.c server/cli/scratch.h \
	server/cli/serve.c \
	server/cli/simulate.c \
	server/cli/station.c server/cli/station.h \
	server/client/client.c server/client/client.h \
	server/client/transfer.c server/client/transfer.h \
	server/formats/byte_source.c server/formats/byte_source.h \
	server/formats/canvas.c server/formats/canvas.h \
	server/formats/carmen_log.c server/formats/carmen_log.h \
	server/formats/carmen_message.c server/formats/carmen_message.h \
	server/formats/carmen_rig.c server/formats/carmen_rig.h \
	server/formats/csv.c server/formats/csv.h \
	server/formats/csv_columns.c server/formats/csv_columns.h \
	server/formats/csv_header.c server/formats/csv_header.h \
	server/formats/csv_log.c server/formats/csv_log.h \
	server/formats/csv_number.c server/formats/csv_number.h \
	server/formats/csv_record.c server/formats/csv_record.h \
	server/formats/csv_units.c server/formats/csv_units.h \
	server/formats/image.c server/formats/image.h \
	server/formats/image_jpeg.c \
	server/formats/image_parts.h \
	server/formats/image_pgm.c \
	server/formats/image_png.c \
	server/formats/input.c server/formats/input.h \
	server/formats/json_log.c server/formats/json_log.h \
	server/formats/json_record.c server/formats/json_record.h \
	server/formats/json_scanner.c server/formats/json_scanner.h \
	server/formats/lettering.c server/formats/lettering.h \
	server/formats/log_inspection.c server/formats/log_inspection.h \
	server/formats/log_reader.c server/formats/log_reader.h \
	server/formats/map_figure.c \
	server/formats/map_frame.h \
	server/formats/map_geotiff.c \
	server/formats/map_picture.c server/formats/map_picture.h \
	server/formats/map_tiles.c server/formats/map_tiles.h \
	server/formats/map_writer.c server/formats/map_writer.h \
	server/formats/network_bif.c \
	server/formats/network_bif_tokens.c server/formats/network_bif_tokens.h \
	server/formats/network_build.c \
	server/formats/network_c.c server/formats/network_c.h \
	server/formats/network_draft.c server/formats/network_draft.h \
	server/formats/network_file.c server/formats/network_file.h \
	server/formats/network_json.c server/formats/network_json.h \
	server/formats/network_json_reader.c \
	server/formats/network_table.c \
	server/formats/network_wiring.c server/formats/network_wiring.h \
	server/formats/network_xbn.c \
	server/formats/network_xmlbif.c \
	server/formats/record_writer.c server/formats/record_writer.h \
	server/formats/ros/bag.c \
	server/formats/ros/choice.c server/formats/ros/choice.h \
	server/formats/ros/container.c server/formats/ros/container.h \
	server/formats/ros/db3.c \
	server/formats/ros/file.c server/formats/ros/file.h \
	server/formats/ros/frames.c server/formats/ros/frames.h \
	server/formats/ros/inflation.c server/formats/ros/inflation.h \
	server/formats/ros/mapping.c server/formats/ros/mapping.h \
	server/formats/ros/mcap.c \
	server/formats/ros/payload.c server/formats/ros/payload.h \
	server/formats/ros/recording.c server/formats/ros/recording.h \
	server/formats/ros/ros_log.c server/formats/ros/ros_log.h \
	server/formats/ros/stream.c server/formats/ros/stream.h \
	server/formats/ros/table.c \
	server/formats/ros/table_header.c server/formats/ros/table_header.h \
	server/formats/ros/topics.c server/formats/ros/topics.h \
	server/formats/ros/wire.h \
	server/formats/ros_map.c server/formats/ros_map.h \
	server/formats/ros_map_yaml.c server/formats/ros_map_yaml.h \
	server/formats/table_writer.c server/formats/table_writer.h \
	server/formats/ticks.c server/formats/ticks.h \
	server/formats/track_writer.c server/formats/track_writer.h \
	server/formats/xml.c server/formats/xml.h \
	server/formats/zip.c server/formats/zip.h \
	server/http/exchange.c server/http/exchange.h \
	server/http/http.h \
	server/http/listener.c server/http/listener.h \
	server/http/multipart.c server/http/multipart.h \
	server/http/pattern.c server/http/pattern.h \
	server/http/request.c \
	server/http/response.c \
	server/http/server.c server/http/server.h \
	server/http/websocket.c server/http/websocket.h \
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
	server/mission/solve_lock.c server/mission/solve_lock.h \
	server/mission/sonar_cache.c server/mission/sonar_cache.h \
	server/mission/surroundings.c server/mission/surroundings.h \
	server/mission/task.c server/mission/task.h \
	server/mission/tasking.c \
	server/mission/uplink.c \
	server/mission/upload.c server/mission/upload.h \
	server/mission/uploads.c server/mission/uploads.h \
	server/mission/views.c \
	server/mission/watchdog.c \
	server/notify/notice.c server/notify/notice.h \
	server/notify/notifier.c server/notify/notifier.h \
	server/notify/sender.c server/notify/sender.h \
	server/record/batch.c server/record/batch.h \
	server/record/channel.c server/record/channel.h \
	server/record/packed.c server/record/packed.h \
	server/record/record.c server/record/record.h \
	server/report/alert_files.c \
	server/report/analysis.c server/report/analysis.h \
	server/report/findings.h \
	server/report/folder.c server/report/folder.h \
	server/report/html.c server/report/html.h \
	server/report/map_files.c \
	server/report/page.c server/report/page.h \
	server/report/page_map.c \
	server/report/page_mobility.c \
	server/report/page_posterior.c \
	server/report/page_style.c \
	server/report/series_files.c \
	server/report/sketch.c server/report/sketch.h \
	server/store/alert_handling.c server/store/alert_handling.h \
	server/store/alert_history.c server/store/alert_history.h \
	server/store/alert_summary.c \
	server/store/alert_timeline.c server/store/alert_timeline.h \
	server/store/alerts.c server/store/alerts.h \
	server/store/bag_database.c server/store/bag_database.h \
	server/store/catalog.c server/store/catalog.h \
	server/store/checkpoints.c server/store/checkpoints.h \
	server/store/commands.c server/store/commands.h \
	server/store/evidence.c server/store/evidence.h \
	server/store/facts.c server/store/facts.h \
	server/store/hazards.c server/store/hazards.h \
	server/store/log.h \
	server/store/log_append.c \
	server/store/log_read.c \
	server/store/marks.c server/store/marks.h \
	server/store/migrate.c server/store/migrate.h \
	server/store/networks.c server/store/networks.h \
	server/store/prior_maps.c server/store/prior_maps.h \
	server/store/rescues.c server/store/rescues.h \
	server/store/routes.c server/store/routes.h \
	server/store/sql.c server/store/sql.h \
	server/store/store.c server/store/store.h \
	server/store/tasks.c server/store/tasks.h \
	server/store/tokens.c server/store/tokens.h \
	server/store/webhook.c server/store/webhook.h

# What is compiled in. Migrations apply in this order.
migrations = migrations/0001_station.sql migrations/0002_networks.sql migrations/0003_tasks.sql \
	migrations/0004_prior_maps.sql migrations/0005_routes.sql migrations/0006_rescues.sql \
	migrations/0007_alert_handling.sql migrations/0008_marks.sql
openapi_parts = \
	server/api/openapi/alerts.json \
	server/api/openapi/commands.json \
	server/api/openapi/common.json \
	server/api/openapi/fields.json \
	server/api/openapi/files.json \
	server/api/openapi/history.json \
	server/api/openapi/live.json \
	server/api/openapi/maps.json \
	server/api/openapi/mobility.json \
	server/api/openapi/networks.json \
	server/api/openapi/rescues.json \
	server/api/openapi/routes.json \
	server/api/openapi/sessions.json \
	server/api/openapi/station.json \
	server/api/openapi/tasks.json \
	server/api/openapi/telemetry.json \
	server/api/openapi/tiles.json \
	server/api/openapi/tracks.json \
	server/api/openapi/webhook.json
EXTRA_DIST += $(migrations) $(openapi_parts) $(demo_documents)

generated_sources = generated/migrations.c generated/openapi.c generated/documents.c \
	generated/console.c generated/stamp.c
CLEANFILES += $(generated_sources)

# The lists depend on this file too: one that joins them may be older than what was last generated.
embed = $(MKDIR_P) generated && \
	$(srcdir)/tools/embed embedded_$(basename $(@F)) $(filter-out %.mk,$^) >$@.tmp && mv $@.tmp $@

generated/migrations.c: $(migrations) server/local.mk
	$(AM_V_GEN)$(embed)

generated/openapi.c: $(openapi_parts) server/local.mk
	$(AM_V_GEN)$(embed)

generated/documents.c: $(demo_documents) server/simulator/local.mk
	$(AM_V_GEN)$(embed)

generated/console.c: $(console_files)
	$(AM_V_GEN)$(embed)

# Checkpoints are raw memory, so they hold only for the code and the compiler that wrote them.
generated/stamp.c: $(libcairn_a_SOURCES) $(filter server/mission/% server/record/% server/formats/network_%,$(libserver_a_SOURCES))
	$(AM_V_GEN)$(MKDIR_P) generated && \
	sum=$$({ $(CC) -dumpmachine; $(CC) --version; cat $^; } | sha256sum | cut -c1-32) && \
	echo "const char embedded_build_stamp[] = \"$$sum\";" >$@
