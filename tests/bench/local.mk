# `make bench` prints ratios, measured side by side in one run. It is not part of any test.
bench_sources = tests/bench/main.ts tests/bench/influxdb.ts tests/bench/measure.ts \
	tests/bench/restart.ts tests/bench/uplink.ts tests/bench/workload.ts
EXTRA_DIST += $(bench_sources)

bench: cairn$(EXEEXT) $(node_modules)
	$(srcdir)/node_modules/.bin/esbuild $(srcdir)/tests/bench/main.ts --bundle --platform=node \
		--format=esm --outfile=bench.mjs --log-level=warning
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) node bench.mjs

CLEANFILES += bench.mjs
.PHONY: bench
