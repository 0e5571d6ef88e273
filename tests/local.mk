# `make check` runs the unit tests. The two targets below drive the built program, and need Node.
include tests/unit.mk
include tests/bench/local.mk

EXTRA_DIST += tests/api tests/browser tests/support tools/node-tests

check-api check-browser: cairn$(EXEEXT) $(node_modules)
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) $(srcdir)/tools/node-tests $(srcdir)/tests/$(@:check-%=%)/*.test.ts

.PHONY: check-api check-browser
