# `make check` runs the unit tests. The two targets below drive the built program, and need Node.
include tests/unit.mk
include tests/bench/local.mk

# The programs' own lists name what is in C.
EXTRA_DIST += $(shell find $(srcdir)/tests -name '*.ts' -o -name '*.py' -o -name '*.html')

check-api check-browser: cairn$(EXEEXT) $(node_modules)
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) $(srcdir)/tools/node-tests $(srcdir)/tests/$(@:check-%=%)/*.test.ts

# The tests in which the most threads meet, for a build with ThreadSanitizer.
concurrent_tests = backup disk durability fields live past pipeline priorities rescue secrets \
	simulate-rescue sleep sonar transport uplink uploads webhook

EXTRA_DIST += tests/threads.supp

check-threads: cairn$(EXEEXT) server-tests$(EXEEXT)
	CAIRN_FIXTURES=$(srcdir)/fixtures ./server-tests
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) TSAN_OPTIONS=suppressions=$(abs_srcdir)/tests/threads.supp \
		$(srcdir)/tools/node-tests $(concurrent_tests:%=$(srcdir)/tests/api/%.test.ts)

EXTRA_PROGRAMS = tests/api/list_routes
tests_api_list_routes_CPPFLAGS = $(server_cppflags)
tests_api_list_routes_LDADD = $(server_libraries)
CLEANFILES += tests/api/list_routes$(EXEEXT)

check-api: tests/api/list_routes$(EXEEXT)

# Adds the newest schema's database to fixtures/databases.
database-fixture: cairn$(EXEEXT) $(node_modules)
	$(srcdir)/node_modules/.bin/esbuild $(srcdir)/tests/support/write-database.ts --bundle \
		--platform=node --format=esm --log-level=warning | \
		CAIRN=$(abs_builddir)/cairn$(EXEEXT) CAIRN_SOURCE=$(srcdir) node --input-type=module

.PHONY: check-threads check-api check-browser database-fixture
