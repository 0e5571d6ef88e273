# `make bench` prints ratios, measured side by side in one run. It is not part of any test.
# ONLY names the benchmarks to run, and NETWORKS a folder of Bayesian networks to time.
bench_sources = tests/bench/main.ts tests/bench/influxdb.ts tests/bench/measure.ts \
	tests/bench/networks.ts tests/bench/restart.ts tests/bench/uplink.ts tests/bench/workload.ts \
	tests/bench/routes.ts tests/bench/sequential.ts tests/bench/smoother.ts \
	tests/bench/sonar.ts tests/bench/alerts.ts tests/bench/busy-work.ts tests/bench/console.ts \
	tests/bench/lean-client.ts tests/bench/logs.ts tests/bench/ros-drive.ts tests/bench/TimeWeka.java
EXTRA_DIST += $(bench_sources)

bench: cairn$(EXEEXT) $(bench_programs) $(node_modules)
	$(srcdir)/node_modules/.bin/esbuild $(srcdir)/tests/bench/main.ts --bundle --platform=node \
		--format=esm --packages=external --outfile=bench.mjs --log-level=warning
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) TIME_WEKA=$(srcdir)/tests/bench/TimeWeka.java \
		BENCH_PROGRAMS=$(abs_builddir)/tests/bench \
		NETWORKS="$(NETWORKS)" node bench.mjs $(ONLY)

CLEANFILES += bench.mjs
.PHONY: bench
