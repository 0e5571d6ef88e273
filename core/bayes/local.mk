# The Bayesian network engine.
libcairn_a_SOURCES += $(onboard_sources) \
	core/bayes/doubles.c core/bayes/doubles.h \
	core/bayes/elimination.c core/bayes/elimination.h \
	core/bayes/graph.c core/bayes/graph.h \
	core/bayes/junction.c core/bayes/junction.h \
	core/bayes/network.c core/bayes/network.h \
	core/bayes/plans.c core/bayes/plans.h \
	core/bayes/quantise.c core/bayes/quantise.h \
	core/bayes/query.c core/bayes/query.h \
	core/bayes/scope.h \
	core/bayes/subquery.c \
	core/bayes/tree.c core/bayes/tree.h \
	core/bayes/wide.c core/bayes/wide.h

# The part that runs on a rover. An exported network begins with these, in this order.
onboard_sources = core/bayes/layout.h core/bayes/traversal.h core/bayes/traversal.c \
	core/bayes/fixed.h core/bayes/fixed_number.h core/bayes/tables.inc core/bayes/fixed.c
