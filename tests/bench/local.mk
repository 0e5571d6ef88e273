# `make bench` prints ratios, measured side by side in one run. It is not part of any test.
# ONLY names the benchmarks to run, and NETWORKS a folder of Bayesian networks to time.
EXTRA_DIST += tests/bench/TimeWeka.java tests/bench/time_mrpt.cc

bench: cairn$(EXEEXT) $(bench_programs) $(node_modules)
	$(srcdir)/node_modules/.bin/esbuild $(srcdir)/tests/bench/main.ts --bundle --platform=node \
		--format=esm --packages=external --outfile=bench.mjs --log-level=warning
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) TIME_WEKA=$(srcdir)/tests/bench/TimeWeka.java \
		BENCH_PROGRAMS=$(abs_builddir)/tests/bench SOURCES=$(abs_srcdir) \
		NETWORKS="$(NETWORKS)" node bench.mjs $(ONLY)

CLEANFILES += bench.mjs tests/bench/time_mrpt
.PHONY: bench
