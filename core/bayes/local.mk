# The Bayesian network engine.
libcairn_a_SOURCES += \
	core/bayes/junction.h \
	core/bayes/network.c core/bayes/network.h
