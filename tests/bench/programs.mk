# Programs that only the benchmarks run.
bench_programs = tests/bench/time_cholmod$(EXEEXT) \
	tests/bench/time_network$(EXEEXT) tests/bench/time_sonar$(EXEEXT) \
	tests/bench/time_routes$(EXEEXT) tests/bench/time_sequential$(EXEEXT) \
	tests/bench/time_scans$(EXEEXT)
EXTRA_PROGRAMS += tests/bench/time_cholmod \
	tests/bench/time_network tests/bench/time_sonar tests/bench/time_routes \
	tests/bench/time_sequential tests/bench/time_scans
CLEANFILES += $(bench_programs)

tests_bench_time_network_SOURCES = tests/bench/time_network.c tests/bench/timing.h
tests_bench_time_network_CPPFLAGS = $(server_cppflags)
tests_bench_time_network_LDADD = $(server_libraries)

tests_bench_time_scans_SOURCES = tests/bench/time_scans.c tests/bench/scan_file.h
tests_bench_time_scans_CPPFLAGS = $(server_cppflags)
tests_bench_time_scans_LDADD = libcairn.a -lm

tests_bench_time_sonar_SOURCES = tests/bench/time_sonar.c tests/core/sonar/hall.c \
	tests/core/sonar/reference.c
tests_bench_time_sonar_CPPFLAGS = $(server_cppflags)
tests_bench_time_sonar_LDFLAGS = -Wl,--wrap=cairn_sonar_propagate
tests_bench_time_sonar_LDADD = libcairn.a -lm

tests_bench_time_routes_SOURCES = tests/bench/time_routes.c tests/core/route/park.c \
	tests/core/route/reference.c
tests_bench_time_routes_CPPFLAGS = $(server_cppflags)
tests_bench_time_routes_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
tests_bench_time_routes_LDADD = libcairn.a -lm

tests_bench_time_sequential_SOURCES = tests/bench/time_sequential.c
tests_bench_time_sequential_CPPFLAGS = $(server_cppflags)
tests_bench_time_sequential_LDFLAGS = -Wl,--wrap=cblas_dsyrk
tests_bench_time_sequential_LDADD = libcairn.a $(CORE_LIBS)

tests_bench_time_cholmod_CPPFLAGS = $(server_cppflags)
tests_bench_time_cholmod_LDADD = $(CORE_LIBS)
