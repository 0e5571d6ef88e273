# The unit tests: one program for the core, which links nothing else, and one for the server.
if HAVE_CHECK
check_PROGRAMS = core-tests server-tests

core_tests_CFLAGS = $(AM_CFLAGS) $(CHECK_CFLAGS)
core_tests_LDADD = libcairn.a $(CHECK_LIBS) $(CORE_LIBS)
core_tests_SOURCES = tests/unit/unit.c tests/unit/unit.h \
	tests/core/base/geodesy.c \
	tests/core/base/geometry.c \
	tests/core/base/lanes.c \
	tests/core/base/random.c \
	tests/core/base/raster.c \
	tests/core/base/tiles.c \
	tests/core/field/drift.c \
	tests/core/field/feature.c \
	tests/core/field/sequential.c \
	tests/core/field/smoother.c \
	tests/core/field/torus.c \
	tests/core/guidance/follower.c \
	tests/core/guidance/ground.c \
	tests/core/guidance/ground.h \
	tests/core/guidance/navigation.c \
	tests/core/guidance/paths.c \
	tests/core/guidance/pilot.c \
	tests/core/guidance/surveyor.c \
	tests/core/mobility/fit.c \
	tests/core/mobility/freeze.c \
	tests/core/mobility/legs.c \
	tests/core/mobility/published.c \
	tests/core/mobility/robust.c \
	tests/core/mobility/rocking.c \
	tests/core/mobility/trial.c \
	tests/core/mobility/trial.h \
	tests/core/occupancy/blocks.c \
	tests/core/occupancy/infrared.c \
	tests/core/occupancy/mosaic.c \
	tests/core/occupancy/prior_map.c \
	tests/core/occupancy/scan.c \
	tests/core/pose/belief.c \
	tests/core/pose/filter.c \
	tests/core/pose/kalman.c \
	tests/core/pose/reckoning.c \
	tests/core/route/park.c \
	tests/core/route/park.h \
	tests/core/route/reference.c \
	tests/core/route/reference.h \
	tests/core/route/teaching.c \
	tests/core/route/tracker.c \
	tests/core/sonar/baselines.c \
	tests/core/sonar/cone.c \
	tests/core/sonar/hall.c \
	tests/core/sonar/hall.h \
	tests/core/sonar/inference.c \
	tests/core/sonar/reference.c \
	tests/core/sonar/reference.h \
	tests/core/sonar/regions.c \
	tests/core/sonar/solver.c \
	tests/core/sonar/soundings.c \
	tests/core/sonar/survey.c

server_tests_CPPFLAGS = $(server_cppflags)
server_tests_CFLAGS = $(AM_CFLAGS) $(CHECK_CFLAGS)
server_tests_LDADD = $(server_libraries) $(CHECK_LIBS)
server_tests_SOURCES = tests/unit/unit.c tests/unit/unit.h \
	tests/server/base/decimal.c \
	tests/server/base/schema.c \
	tests/server/base/text.c \
	tests/server/base/turnstile.c \
	tests/server/base/workers.c \
	tests/server/formats/image.c \
	tests/server/formats/input.c \
	tests/server/formats/log_reader.c \
	tests/server/formats/map_writer.c \
	tests/server/formats/network_file.c \
	tests/server/formats/range_writing.c \
	tests/server/formats/record_writer.c \
	tests/server/formats/ros_inflation.c \
	tests/server/formats/ros_map.c \
	tests/server/formats/text_logs.c \
	tests/server/http/multipart.c \
	tests/server/reading.c \
	tests/server/reading.h \
	tests/server/record/packed.c \
	tests/server/store/alerts.c \
	tests/server/store/checkpoints.c \
	tests/server/store/log.c \
	tests/server/store/migrate.c \
	tests/server/store/routes.c \
	tests/server/store/scratch.c \
	tests/server/store/scratch.h \
	tests/server/store/store.c \
	tests/server/store/upgrade.c

# Run directly, not through TESTS, which would hide Check's report in a log file.
UNIT_TESTS = $(check_PROGRAMS)
check-local: $(check_PROGRAMS)
	@status=0; for program in $(UNIT_TESTS); do \
		echo "$$program:"; CAIRN_FIXTURES=$(srcdir)/fixtures ./$$program || status=1; \
	done; exit $$status
else
check-local:
	@echo "The unit tests need the Check library, 0.15 or later (Debian: apt install check)." >&2
	@echo "Install it, then run configure again." >&2; exit 1
endif
