# The unit tests: one program for the core, which links nothing else, and one for the server.
if HAVE_CHECK
check_PROGRAMS = core-tests server-tests

core_tests_CFLAGS = $(AM_CFLAGS) $(CHECK_CFLAGS)
core_tests_LDADD = libcairn.a $(CHECK_LIBS) $(CORE_LIBS)
core_tests_SOURCES = tests/unit/unit.c tests/unit/unit.h
include tests/core/local.mk

server_tests_CPPFLAGS = $(server_cppflags)
server_tests_CFLAGS = $(AM_CFLAGS) $(CHECK_CFLAGS)
server_tests_LDADD = $(server_libraries) $(CHECK_LIBS)
server_tests_SOURCES = tests/unit/unit.c tests/unit/unit.h \
	tests/server/reading.c \
	tests/server/reading.h
include tests/server/base/local.mk
include tests/server/formats/local.mk
include tests/server/http/local.mk
include tests/server/record/local.mk
include tests/server/store/local.mk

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
