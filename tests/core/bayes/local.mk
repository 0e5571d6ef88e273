# The Bayesian network engine's tests.
if HAVE_CHECK
core_tests_SOURCES += \
	tests/core/bayes/query.c \
	tests/core/bayes/sample.c tests/core/bayes/sample.h
endif
