# The Bayesian network engine's tests.
if HAVE_CHECK
core_tests_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
core_tests_SOURCES += \
	tests/core/bayes/fixed.c \
	tests/core/bayes/junction.c \
	tests/core/bayes/memory.c \
	tests/core/bayes/network.c \
	tests/core/bayes/query.c \
	tests/core/bayes/sample.c tests/core/bayes/sample.h
endif
