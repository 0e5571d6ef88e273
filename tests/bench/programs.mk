# Programs that only the benchmarks run.
EXTRA_PROGRAMS += tests/bench/time_network
tests_bench_time_network_CPPFLAGS = $(server_cppflags)
tests_bench_time_network_LDADD = $(server_libraries)
CLEANFILES += tests/bench/time_network$(EXEEXT)
